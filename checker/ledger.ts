// The additions of an LRAT proof, kept to be read again in either direction. Ids are dense, but
// need not ascend. Hints outweigh all else in a check, so full pages go to a shelf, which can be a file.

import { IntList } from "../proof/int-list.js";
import { packList, roomForList, skipList, unpackList } from "./packed-lists.js";

export interface Shelf {
  /** The bytes are lent for the duration of the call. */
  add(page: Uint8Array): void;
  /** Valid until the next call. */
  get(index: number): Uint8Array;
}

export class MemoryShelf implements Shelf {
  private readonly pages: Uint8Array[] = [];

  add(page: Uint8Array): void {
    this.pages.push(page.slice());
  }

  get(index: number): Uint8Array {
    return this.pages[index];
  }
}

export type Order = "earliest first" | "latest first";

/** The arrays are lent for the duration of the call. */
export type StepVisitor = (id: number, literals: Int32Array, hints: Int32Array) => void;

const PAGE_BYTES = 1 << 18;
const ID_BYTES = 4;
/** Ends a page, and gives its last number room to be read as a word. */
const NO_ID = 0;

export class Ledger {
  count = 0;
  highestId = 0;
  private page = new DataView(new ArrayBuffer(PAGE_BYTES));
  private used = 0;
  private shelved = 0;

  constructor(
    private readonly arrival: Order,
    private readonly shelf: Shelf,
  ) {}

  push(id: number, literals: Int32Array, hints: Int32Array): void {
    const room = 2 * ID_BYTES + roomForList(literals.length) + roomForList(hints.length);
    if (this.used + room > this.page.byteLength) {
      this.shelve();
      if (room > this.page.byteLength) this.page = new DataView(new ArrayBuffer(room));
    }
    this.page.setInt32(this.used, id);
    this.used = packList(this.page, packList(this.page, this.used + ID_BYTES, literals), hints);
    this.count++;
    this.highestId = Math.max(this.highestId, id);
  }

  /** Pauses after each page. */
  *read(order: Order, visit: StepVisitor): Generator<void, void, void> {
    this.shelve();
    const isReversed = order !== this.arrival;
    const [starts, literals, hints] = [new IntList(), new IntList(), new IntList()];
    for (let rank = 0; rank < this.shelved; rank++) {
      const bytes = this.shelf.get(isReversed ? this.shelved - 1 - rank : rank);
      const page = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      starts.size = 0;
      for (let at = 0; page.getInt32(at) !== NO_ID; at = skipList(page, skipList(page, at + ID_BYTES)))
        starts.push(at);
      if (isReversed) starts.view().reverse();
      for (let index = 0; index < starts.size; index++) {
        const at = starts.items[index] + ID_BYTES;
        visit(
          page.getInt32(at - ID_BYTES),
          unpackList(page, at, literals),
          unpackList(page, skipList(page, at), hints),
        );
      }
      yield;
    }
  }

  private shelve(): void {
    if (this.used === 0) return;
    this.page.setInt32(this.used, NO_ID);
    this.shelf.add(new Uint8Array(this.page.buffer, 0, this.used + ID_BYTES));
    this.shelved++;
    this.used = 0;
  }
}
