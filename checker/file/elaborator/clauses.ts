// The clauses that are live at the current point of the proof, back to back in one array.
// A clause is known by its offset, its "ref". The first two literals are the watched ones.

import type { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, grownInts, invariant, roomyInts } from "../../../wasm/target.js";

export const NO_CLAUSE = 0;
export const FIRST_CLAUSE = 1;

// Words of a clause.
/** The next clause in the same chain of the `ClauseIndex`. */
export const CHAIN = 0;
const ID = 1;
/** Where the next search for a new watch starts, as an offset from the ref. */
export const RESUME = 2;
/** From the high bits to the low: the size, the mark, and the state. */
export const HEAD = 3;
export const LITERALS = 4;

export const FLAG_BITS = 3;
export const STATE_MASK = 3;
const MARKED = 4;

/**
 * Which watch lists hold a clause. A state only ever changes to a later one. Every marked clause is
 * watched as core, but so are a few lemmas that are merely likely to be marked soon.
 */
export enum State {
  NonCore,
  Core,
  Garbage,
}

export class Clauses {
  words: Ints;
  /** The offset after the last clause. */
  end: i32 = FIRST_CLAUSE;
  garbageWords: i32 = 0;

  constructor(expectedWords: i32) {
    // Room for lemmas costs no memory until it is used, and spares a large formula a copy.
    this.words = roomyInts(FIRST_CLAUSE + expectedWords);
  }

  allocate(literals: IntStack, id: i32, state: State): i32 {
    const ref = this.end;
    const size = literals.size;
    if (ASSERTING) invariant(size > 0, "the empty clause is never stored");
    this.end = ref + LITERALS + size;
    if (this.end > this.words.length) this.words = grownInts(this.words, this.end);
    const words = this.words;
    const items = literals.items;
    words[ref + ID] = id;
    words[ref + RESUME] = LITERALS + 2;
    words[ref + HEAD] = (size << FLAG_BITS) | state;
    for (let index = 0; index < size; index++) words[ref + LITERALS + index] = items[index];
    return ref;
  }

  /** Copies a clause to a lower offset. */
  move(from: i32, to: i32): void {
    if (ASSERTING) invariant(to >= FIRST_CLAUSE && to < from, "compaction moves clauses down");
    const words = this.words;
    for (let offset = 0, length = this.next(from) - from; offset < length; offset++) {
      words[to + offset] = words[from + offset];
    }
  }

  next(ref: i32): i32 {
    return ref + LITERALS + this.size(ref);
  }

  id(ref: i32): i32 {
    return this.words[ref + ID];
  }

  size(ref: i32): i32 {
    return this.words[ref + HEAD] >> FLAG_BITS;
  }

  state(ref: i32): State {
    return this.words[ref + HEAD] & STATE_MASK;
  }

  setState(ref: i32, state: State): void {
    if (ASSERTING) invariant(state > this.state(ref), "a clause never returns to an earlier state");
    this.words[ref + HEAD] = (this.words[ref + HEAD] & ~STATE_MASK) | state;
    if (state === State.Garbage) this.garbageWords += LITERALS + this.size(ref);
  }

  /** Whether the refutation uses the clause. The marked clauses are the core, and marked lemmas need hints. */
  isMarked(ref: i32): boolean {
    return (this.words[ref + HEAD] & MARKED) !== 0;
  }

  mark(ref: i32): void {
    this.words[ref + HEAD] |= MARKED;
  }

  literal(ref: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.size(ref), "an index is within its clause");
    return this.words[ref + LITERALS + index];
  }

  swapLiterals(ref: i32, first: i32, second: i32): void {
    const literal = this.literal(ref, first);
    this.words[ref + LITERALS + first] = this.literal(ref, second);
    this.words[ref + LITERALS + second] = literal;
  }

  /** The watched literal other than `literal`. For a unit clause, it is `literal` itself. */
  otherWatch(ref: i32, literal: i32): i32 {
    if (ASSERTING)
      invariant(
        this.literal(ref, 0) === literal || this.literal(ref, 1) === literal,
        "the clause watches the literal",
      );
    return this.size(ref) === 1 ? literal : this.literal(ref, 0) ^ this.literal(ref, 1) ^ literal;
  }
}
