import { IntStack } from "./int-stack.js";
import { wrappingProduct } from "./target.js";

export const NO_ENTRY = -1;

// Words of an entry.
const KEY = 0;
const VALUE = 1;
const NEXT = 2;
const ENTRY_WORDS = 3;

const MIN_BITS = 4;

/** Scatters the bits of a number. Sums of these hash a set, whatever its order. */
export function scramble(word: i32): i32 {
  const once = wrappingProduct(word ^ (word >> 15), 0x2c1b3c6d);
  const twice = wrappingProduct(once ^ (once >> 12), 0x297a2d39);
  return twice ^ (twice >> 15);
}

/** Maps integer keys to integer values, any number for each. Entries are numbered from 0 in the order of `add`. */
export class MultiMap {
  size: i32 = 0;
  private readonly entries: IntStack = new IntStack();
  private readonly buckets: IntStack = new IntStack();

  constructor() {
    this.rehash(1 << MIN_BITS);
  }

  clear(): void {
    this.size = 0;
    this.entries.clear();
    this.rehash(1 << MIN_BITS);
  }

  add(key: i32, value: i32): void {
    if (this.size === this.buckets.size) this.rehash(4 * this.size);
    this.entries.push(key);
    this.entries.push(value);
    this.entries.push(NO_ENTRY);
    this.link(this.size++);
  }

  /** The key's latest entry, or NO_ENTRY. */
  first(key: i32): i32 {
    return this.seek(this.buckets.get(this.bucketOf(key)), key);
  }

  /** The entry before this one that has the same key, or NO_ENTRY. */
  next(entry: i32): i32 {
    return this.seek(this.entries.get(entry * ENTRY_WORDS + NEXT), this.key(entry));
  }

  has(key: i32): boolean {
    return this.first(key) !== NO_ENTRY;
  }

  /** How many entries have this one's key, or 0 unless it is the latest of them. So each key counts once. */
  groupSize(entry: i32): i32 {
    if (this.first(this.key(entry)) !== entry) return 0;
    let size = 0;
    for (let member = entry; member !== NO_ENTRY; member = this.next(member)) size++;
    return size;
  }

  key(entry: i32): i32 {
    return this.entries.get(entry * ENTRY_WORDS + KEY);
  }

  value(entry: i32): i32 {
    return this.entries.get(entry * ENTRY_WORDS + VALUE);
  }

  private seek(start: i32, key: i32): i32 {
    let entry = start;
    while (entry !== NO_ENTRY && this.key(entry) !== key)
      entry = this.entries.get(entry * ENTRY_WORDS + NEXT);
    return entry;
  }

  private bucketOf(key: i32): i32 {
    return scramble(key) & (this.buckets.size - 1);
  }

  private link(entry: i32): void {
    const bucket = this.bucketOf(this.key(entry));
    this.entries.set(entry * ENTRY_WORDS + NEXT, this.buckets.get(bucket));
    this.buckets.set(bucket, entry);
  }

  private rehash(buckets: i32): void {
    this.buckets.refill(buckets, NO_ENTRY);
    for (let entry = 0; entry < this.size; entry++) this.link(entry);
  }
}
