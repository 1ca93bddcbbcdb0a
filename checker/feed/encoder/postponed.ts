// Where the clauses of the first formula lie that the kernel does not have yet. Most of a large formula stays here for
// good, so a clause takes little more than a byte: its length. Its place follows from the lengths before it in its block.

import type { Bytes, Ints } from "../../../wasm/target.js";
import { newBytes, newInts, smaller, toByte } from "../../../wasm/target.js";

const BLOCK_SHIFT = 4;
/** In place of a length that is at least this. */
const LONG = 127;

export class PostponedClauses {
  /** By id: the clause's words, with its closing 0. The number is negated once the clause has left. */
  private readonly lengths: Bytes;
  private readonly longLengths: Map<i32, i32> = new Map<i32, i32>();
  /** By block of ids: the word at which its first clause begins. */
  private readonly blockStarts: Ints;
  private nextId: i32 = 1;
  private nextStart: i32 = 0;

  /** Every id is below `ids`. */
  constructor(ids: i32) {
    this.lengths = newBytes(ids);
    this.blockStarts = newInts((ids >> BLOCK_SHIFT) + 1);
  }

  /** Takes the formula's next clause. */
  add(literals: i32): void {
    const id = this.nextId++;
    const words = literals + 1;
    if (id === firstInBlock(id)) this.blockStarts[id >> BLOCK_SHIFT] = this.nextStart;
    if (words >= LONG) this.longLengths.set(id, words);
    this.lengths[id] = toByte(smaller(words, LONG));
    this.nextStart += words;
  }

  /** The id must not be negative. */
  has(id: i32): boolean {
    return id < this.nextId && this.lengths[id] > 0;
  }

  remove(id: i32): void {
    this.lengths[id] = toByte(-this.lengths[id]);
  }

  literals(id: i32): i32 {
    return this.words(id) - 1;
  }

  /** The word of the formula at which the clause begins. */
  start(id: i32): i32 {
    let start = this.blockStarts[id >> BLOCK_SHIFT];
    for (let earlier = firstInBlock(id); earlier < id; earlier++) start += this.words(earlier);
    return start;
  }

  private words(id: i32): i32 {
    const signed: i32 = this.lengths[id];
    const words = signed < 0 ? -signed : signed;
    return words < LONG ? words : (this.longLengths.get(id) as i32);
  }
}

function firstInBlock(id: i32): i32 {
  return (id >> BLOCK_SHIFT) << BLOCK_SHIFT;
}
