// The lemmas of a DRAT proof as the file gave them, each with its place there. They lie in pages,
// so that growing copies nothing.

import { IntList } from "../proof/int-list.js";

// Words of a lemma.
const PLACE_LOW = 0;
const PLACE_HIGH = 1;
const SIZE = 2;
const LITERALS = 3;

const PAGE_BITS = 16;
const PAGE_WORDS = 1 << PAGE_BITS;
/** An address has 32 bits: a page, and an offset into it. */
export const MAX_LOG_BYTES = 4 * 2 ** 32;

export class LemmaLog {
  /** The memory of all pages. */
  bytes = 0;
  private readonly pages: Int32Array[] = [];
  private used = PAGE_WORDS;
  private readonly addresses = new IntList();

  get count(): number {
    return this.addresses.size;
  }

  /** `bytes` must be below MAX_LOG_BYTES. */
  push(literals: Int32Array, place: number): void {
    const length = LITERALS + literals.length;
    if (this.used + length > PAGE_WORDS) {
      this.pages.push(new Int32Array(Math.max(length, PAGE_WORDS)));
      this.bytes += 4 * Math.max(length, PAGE_WORDS);
      this.used = 0;
    }
    const { pages, used } = this;
    const page = pages[pages.length - 1];
    page[used + PLACE_LOW] = place;
    page[used + PLACE_HIGH] = place / 2 ** 32;
    page[used + SIZE] = literals.length;
    page.set(literals, used + LITERALS);
    this.addresses.push(((pages.length - 1) << PAGE_BITS) | used);
    this.used += length;
  }

  literals(index: number): Int32Array {
    const page = this.pageOf(index);
    const start = this.offsetOf(index);
    return page.subarray(start + LITERALS, start + LITERALS + page[start + SIZE]);
  }

  place(index: number): number {
    const words = this.pageOf(index).subarray(this.offsetOf(index));
    return words[PLACE_HIGH] * 2 ** 32 + (words[PLACE_LOW] >>> 0);
  }

  private pageOf(index: number): Int32Array {
    return this.pages[this.addresses.items[index] >>> PAGE_BITS];
  }

  private offsetOf(index: number): number {
    return this.addresses.items[index] & (PAGE_WORDS - 1);
  }
}
