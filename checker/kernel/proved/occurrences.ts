// Finds the clauses that hold a code, for SR steps. It gathers their slots, each once.
//
// The lists are built at the first SR step. An item of a deleted clause stays until its list is next read. Once the
// items run out, the lists are dropped, and so a long run of RUP steps does not pay for them.
//
// Invariant, unless the lists are dropped: each literal of a live clause has a current item in the list of its code.

import { LinkedLists, NO_ITEM } from "./linked-lists.js";

// No literal has the codes of these lists.
const READ = 0;
const STALE = 1;
/** One and a half times as many items still fit a word. */
const MAX_WORDS = 0x40000000;

export class Occurrences {
  readonly #lists = new LinkedLists();
  /** By item. */
  #slots = new Int32Array(0);
  /** By slot: the first item of the latest clause there. Earlier items are stale. */
  #firstItems = new Int32Array(0);
  /** NO_ITEM while the lists are dropped. */
  #nextItem = NO_ITEM;
  /** The first `count` are the slots that have been gathered since `begin`. */
  gathered = new Int32Array(0);
  count = 0;
  /** By slot: where it stands in `gathered`, if it does. So no mark needs clearing. */
  #places = new Int32Array(0);

  drop(): void {
    this.#nextItem = NO_ITEM;
  }

  /** Must be told of each clause that becomes live. */
  add(words: Int32Array, slot: number): void {
    const first = this.#nextItem;
    if (first === NO_ITEM) return;
    const size = -1 - words[slot];
    this.drop();
    if (first + size > this.#slots.length || slot >= this.#firstItems.length) return;
    this.#firstItems[slot] = first;
    for (let index = 0; index < size; index++) {
      this.#slots[first + index] = slot;
      this.#lists.push(words[slot + 1 + index], first + index);
    }
    this.#nextItem = first + size;
  }

  /** Forgets what has been gathered. Returns whether there are lists. */
  begin(words: Int32Array, codes: number): boolean {
    this.count = 0;
    if (this.#nextItem === NO_ITEM && words.length <= MAX_WORDS) this.#build(words, codes);
    return this.#nextItem !== NO_ITEM;
  }

  isGathered(slot: number): boolean {
    if (slot < 0 || slot >= this.#places.length) return false;
    const place = this.#places[slot];
    return place >= 0 && place < this.count && this.gathered[place] === slot;
  }

  /** Returns whether it is a slot. */
  gather(slot: number): boolean {
    if (this.isGathered(slot)) return true;
    if (slot < 0 || slot >= this.#places.length || this.count >= this.gathered.length) return false;
    this.#places[slot] = this.count;
    this.gathered[this.count] = slot;
    this.count += 1;
    return true;
  }

  /** Returns whether it has gathered every live clause with the code. Else the lists are dropped. */
  gatherHolders(words: Int32Array, code: number): boolean {
    const items = this.#nextItem;
    for (let round = 0; round < items; round++) {
      const item = this.#lists.first[code];
      if (item === NO_ITEM) {
        this.#lists.moveAll(READ, code);
        return true;
      }
      if (!this.#isCurrent(words, item)) this.#lists.moveFirst(code, STALE);
      else if (this.gather(this.#slots[item])) this.#lists.moveFirst(code, READ);
    }
    this.drop();
    return false;
  }

  #isCurrent(words: Int32Array, item: number): boolean {
    const slot = this.#slots[item];
    return slot < words.length && words[slot] < 0 && item >= this.#firstItems[slot];
  }

  #build(words: Int32Array, codes: number): void {
    const items = 1 + words.length + (words.length >> 1);
    this.#lists.reset(codes, items);
    this.#slots = new Int32Array(items);
    this.#firstItems = new Int32Array(words.length);
    this.gathered = new Int32Array(words.length);
    this.#places = new Int32Array(words.length);
    this.#nextItem = 1;
    for (let slot = 0; slot < words.length; slot++) if (words[slot] < 0) this.add(words, slot);
  }
}
