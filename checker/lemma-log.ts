// The lemmas of a DRAT proof as the file gave them, each with its place there.

import { IntList } from "../proof/int-list.js";
import { packList, roomForList, unpackList } from "./packed-lists.js";

const PAGE_BITS = 18;
const PLACE_BYTES = 8;
/** An address has 32 bits: a page, and an offset into it. */
export const MAX_LOG_BYTES = 2 ** 32;

export class LemmaLog {
  /** The memory of all pages. */
  bytes = 0;
  private readonly pages: DataView[] = [];
  private page: DataView = new DataView(new ArrayBuffer(0));
  private used = 0;
  private readonly addresses = new IntList();
  private readonly lent = new IntList();

  get count(): number {
    return this.addresses.size;
  }

  /** `bytes` must be below MAX_LOG_BYTES. */
  push(literals: Int32Array, place: number): void {
    const room = PLACE_BYTES + roomForList(literals.length);
    if (this.used + room > Math.min(this.page.byteLength, 1 << PAGE_BITS)) {
      this.page = new DataView(new ArrayBuffer(Math.max(room, 1 << PAGE_BITS)));
      this.pages.push(this.page);
      this.bytes += this.page.byteLength;
      this.used = 0;
    }
    this.addresses.push(((this.pages.length - 1) << PAGE_BITS) | this.used);
    this.page.setFloat64(this.used, place);
    this.used = packList(this.page, this.used + PLACE_BYTES, literals);
  }

  /** Valid until the next call. */
  literals(index: number): Int32Array {
    return unpackList(this.pageOf(index), this.offsetOf(index) + PLACE_BYTES, this.lent);
  }

  place(index: number): number {
    return this.pageOf(index).getFloat64(this.offsetOf(index));
  }

  private pageOf(index: number): DataView {
    return this.pages[this.addresses.items[index] >>> PAGE_BITS];
  }

  private offsetOf(index: number): number {
    return this.addresses.items[index] & ((1 << PAGE_BITS) - 1);
  }
}
