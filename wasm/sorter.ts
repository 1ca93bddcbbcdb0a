import { IntStack } from "./int-stack.js";
import type { Ints } from "./target.js";
import { ASSERTING, invariant, newInts } from "./target.js";

const INSERTION_LIMIT = 32;
const DIGIT_BITS = 8;
const DIGITS = 1 << DIGIT_BITS;

/**
 * Sorts items by ascending, non-negative keys. The sort is stable and our own, so both builds
 * break ties alike.
 */
export class Sorter {
  /** Key, item, key, item, ... */
  private pairs: IntStack = new IntStack();
  private buffer: IntStack = new IntStack();
  private readonly offsets: Ints = newInts(DIGITS);

  get size(): i32 {
    return this.pairs.size >> 1;
  }

  clear(): void {
    this.pairs.clear();
  }

  // @inline
  add(key: i32, item: i32): void {
    if (ASSERTING) invariant(key >= 0, "a sort key is not negative");
    this.pairs.push(key);
    this.pairs.push(item);
  }

  key(rank: i32): i32 {
    return this.pairs.get(2 * rank);
  }

  item(rank: i32): i32 {
    return this.pairs.get(2 * rank + 1);
  }

  sort(): void {
    if (this.size <= INSERTION_LIMIT) this.insertionSort();
    else this.radixSort();
  }

  sortInto(items: IntStack): void {
    this.sort();
    items.resize(this.size);
    for (let rank = 0; rank < this.size; rank++) items.set(rank, this.item(rank));
  }

  private insertionSort(): void {
    const pairs = this.pairs.items;
    for (let next = 2, end = this.pairs.size; next < end; next += 2) {
      const key = pairs[next];
      const item = pairs[next + 1];
      let at = next;
      for (; at > 0 && pairs[at - 2] > key; at -= 2) {
        pairs[at] = pairs[at - 2];
        pairs[at + 1] = pairs[at - 1];
      }
      pairs[at] = key;
      pairs[at + 1] = item;
    }
  }

  private radixSort(): void {
    const pairs = this.pairs.items;
    let differing = 0;
    for (let at = 2, end = this.pairs.size; at < end; at += 2) differing |= pairs[at] ^ pairs[0];
    this.buffer.resize(this.pairs.size);
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (((differing >> shift) & (DIGITS - 1)) !== 0) this.sortByDigit(shift);
    }
  }

  private sortByDigit(shift: i32): void {
    const from = this.pairs.items;
    const to = this.buffer.items;
    const end = this.pairs.size;
    const offsets = this.offsets;
    offsets.fill(0);
    for (let at = 0; at < end; at += 2) offsets[(from[at] >> shift) & (DIGITS - 1)] += 2;
    for (let digit = 0, offset = 0; digit < DIGITS; digit++) {
      const length = offsets[digit];
      offsets[digit] = offset;
      offset += length;
    }
    for (let at = 0; at < end; at += 2) {
      const digit = (from[at] >> shift) & (DIGITS - 1);
      const offset = offsets[digit];
      offsets[digit] = offset + 2;
      to[offset] = from[at];
      to[offset + 1] = from[at + 1];
    }
    const sorted = this.buffer;
    this.buffer = this.pairs;
    this.pairs = sorted;
  }
}
