import type { Ints } from "./target.js";
import { ASSERTING, grownInts, invariant, newInts } from "./target.js";
import type { IntView } from "./views.js";
import { viewInts } from "./views.js";

/** A growing list of integers that keeps its memory when cleared. */
export class IntStack {
  items: Ints = newInts(16);
  size: i32 = 0;
  private capacity: i32 = 16;

  // @inline
  push(item: i32): void {
    if (this.size === this.capacity) this.enlarge(1);
    this.items[this.size++] = item;
  }

  /** `isKnown` is 0 or 1. It needs no branch, where one would often be mispredicted. */
  // @inline
  pushUnless(item: i32, isKnown: i32): void {
    this.push(item);
    this.size -= isKnown;
  }

  pop(): i32 {
    if (ASSERTING) invariant(this.size > 0, "nothing is popped from an empty stack");
    return this.items[--this.size];
  }

  get(index: i32): i32 {
    if (ASSERTING) invariant(index >= 0 && index < this.size, "an index is within its stack");
    return this.items[index];
  }

  set(index: i32, item: i32): void {
    if (ASSERTING) invariant(index >= 0 && index < this.size, "an index is within its stack");
    this.items[index] = item;
  }

  indexOf(item: i32): i32 {
    for (let index = 0; index < this.size; index++) if (this.items[index] === item) return index;
    return -1;
  }

  /** Keeps the order of the rest. Returns whether the item was there. */
  remove(item: i32): boolean {
    const size = this.size;
    this.size = 0;
    for (let index = 0; index < size; index++) if (this.items[index] !== item) this.push(this.items[index]);
    return this.size < size;
  }

  reverse(): void {
    for (let low = 0, high = this.size - 1; low < high; low++, high--) {
      const item = this.items[low];
      this.items[low] = this.items[high];
      this.items[high] = item;
    }
  }

  clear(): void {
    this.size = 0;
  }

  /** Items beyond the old size have arbitrary values. */
  resize(size: i32): void {
    if (ASSERTING) invariant(size >= 0, "a stack's size is not negative");
    this.reserve(size - this.size);
    this.size = size;
  }

  /** Replaces the items by so many copies of one. */
  refill(size: i32, item: i32): void {
    this.resize(size);
    for (let index = 0; index < size; index++) this.items[index] = item;
  }

  pushAll(other: IntStack): void {
    const start = this.size;
    const count = other.size;
    this.resize(start + count);
    const from = other.items;
    const to = this.items;
    for (let index = 0; index < count; index++) to[start + index] = from[index];
  }

  /** For a call to return to its host. */
  view(): IntView {
    return viewInts(this.items, this.size);
  }

  /** Makes room for that many more items. */
  // @inline
  reserve(extra: i32): void {
    if (this.size + extra > this.capacity) this.enlarge(extra);
  }

  private enlarge(extra: i32): void {
    this.items = grownInts(this.items, this.size + extra);
    this.capacity = this.items.length;
  }
}
