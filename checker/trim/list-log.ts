// Lists of integers, each with a number as its tag, kept to be looked up by their index. They lie
// in pages, so that growing copies nothing.

import { IntList } from "../../base/int-list.js";

// Words of a list.
const TAG_LOW = 0;
const TAG_HIGH = 1;
const SIZE = 2;
const ITEMS = 3;

const PAGE_BITS = 16;
const PAGE_WORDS = 1 << PAGE_BITS;
/** An address has 32 bits: a page, and an offset into it. */
export const MAX_LOG_BYTES = 4 * 2 ** 32;

/** What another thread needs to read a log whose memory is shared. */
export interface ListLogContents {
  readonly pages: Int32Array[];
  readonly addresses: Int32Array<ArrayBuffer>;
}

export class ListLog {
  /** The memory of all pages. */
  bytes = 0;
  private pages: Int32Array[] = [];
  private used = PAGE_WORDS;
  private readonly addresses = new IntList();

  constructor(private readonly Memory: ArrayBufferConstructor | SharedArrayBufferConstructor = ArrayBuffer) {}

  /** A log to read from, on the same pages. */
  static of({ pages, addresses }: ListLogContents): ListLog {
    const log = new ListLog();
    log.pages = pages;
    log.addresses.items = addresses;
    log.addresses.size = addresses.length;
    return log;
  }

  contents(): ListLogContents {
    return { pages: this.pages, addresses: this.addresses.items.slice(0, this.count) };
  }

  get count(): number {
    return this.addresses.size;
  }

  /** `bytes` must be below MAX_LOG_BYTES. */
  push(items: Int32Array, tag: number): void {
    const length = ITEMS + items.length;
    if (this.used + length > PAGE_WORDS) {
      this.pages.push(new Int32Array(new this.Memory(4 * Math.max(length, PAGE_WORDS))));
      this.bytes += 4 * Math.max(length, PAGE_WORDS);
      this.used = 0;
    }
    const { pages, used } = this;
    const page = pages[pages.length - 1];
    page[used + TAG_LOW] = tag;
    page[used + TAG_HIGH] = Math.floor(tag / 2 ** 32);
    page[used + SIZE] = items.length;
    page.set(items, used + ITEMS);
    this.addresses.push(((pages.length - 1) << PAGE_BITS) | used);
    this.used += length;
  }

  items(index: number): Int32Array {
    const page = this.pageOf(index);
    const start = this.offsetOf(index);
    return page.subarray(start + ITEMS, start + ITEMS + page[start + SIZE]);
  }

  tag(index: number): number {
    const page = this.pageOf(index);
    const start = this.offsetOf(index);
    return page[start + TAG_HIGH] * 2 ** 32 + (page[start + TAG_LOW] >>> 0);
  }

  private pageOf(index: number): Int32Array {
    return this.pages[this.addresses.items[index] >>> PAGE_BITS];
  }

  private offsetOf(index: number): number {
    return this.addresses.items[index] & (PAGE_WORDS - 1);
  }
}
