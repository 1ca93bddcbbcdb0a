// The clause arena: every clause is a header and its literals, back to back in one array.
// A clause is known by its offset, its "ref". The first two literals are the watched ones.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, grownInts, invariant, roomyInts, smaller } from "../../wasm/target.js";

export const NO_CLAUSE = 0;
export const FIRST_CLAUSE = 1;

// Words of a clause. Propagation reads the last three, so they stand together.
const ID = 0;
const FLAGS = 1;
/** Where the last search for a new watch ended, as an offset from the ref. */
export const SEARCHED = 2;
export const SIZE = 3;
export const LITERALS = 4;

// Bits of the FLAGS word.
const GARBAGE = 1;
const VIVIFIED = 2;
const UNUSED_SHIFT = 2;
const MAX_UNUSED = 63;
const GLUE_SHIFT = 8;
const MAX_GLUE = (1 << 23) - 1;

/** The glue that marks a clause of the formula. A learned clause spans at least one level. */
export const IRREDUNDANT = 0;
// The highest glue of the two best tiers of learned clauses.
export const CORE_GLUE = 3;
export const TIER2_GLUE = 7;

export class Clauses {
  words: Ints;
  /** The offset after the last clause. */
  end: i32 = FIRST_CLAUSE;
  /** No learned clause starts before this ref. */
  firstLearned: i32 = FIRST_CLAUSE;
  /** No garbage starts before this ref. */
  firstGarbage: i32 = FIRST_CLAUSE;
  /** No clause before this ref has reached core glue since vivification last set this to `end`. */
  firstNewInCore: i32 = FIRST_CLAUSE;
  /** How many root-level literals have already been removed from all clauses. */
  appliedUnits: i32 = 0;

  constructor(clauses: i32, literals: i32) {
    this.words = roomyInts(FIRST_CLAUSE + clauses * LITERALS + literals);
  }

  allocate(literals: IntStack, id: i32, glue: i32): i32 {
    if (ASSERTING) invariant(glue >= 0 && glue <= literals.size, "glue is at most the size");
    const ref = this.end;
    const size = literals.size;
    this.end = ref + LITERALS + size;
    if (this.end > this.words.length) this.words = grownInts(this.words, this.end);
    const words = this.words;
    words[ref + ID] = id;
    words[ref + FLAGS] = 0;
    words[ref + SEARCHED] = LITERALS + 2;
    words[ref + SIZE] = size;
    for (let index = 0; index < size; index++) words[ref + LITERALS + index] = literals.get(index);
    this.setGlue(ref, glue);
    if (this.firstGarbage === ref) this.firstGarbage = this.end;
    this.notePlaced(ref);
    return ref;
  }

  /**
   * Allocates a clause that the search or vivification has derived. A binary one is never reduced, so it
   * joins the formula, where it can complete a gate for elimination, congruence and sweeping.
   */
  allocateLearned(literals: IntStack, id: i32, glue: i32): i32 {
    return this.allocate(literals, id, literals.size === 2 ? IRREDUNDANT : glue);
  }

  /** Allocates a shortened copy of `parent`, which inherits its glue and its flags. */
  allocateShortened(literals: IntStack, id: i32, parent: i32): i32 {
    if (ASSERTING) invariant(!this.isGarbage(parent), "a shortened clause inherits no garbage flag");
    const ref = this.allocateLearned(literals, id, smaller(this.glue(parent), literals.size));
    const glue = this.glue(ref);
    this.words[ref + FLAGS] = this.words[parent + FLAGS];
    this.setGlue(ref, glue);
    return ref;
  }

  /** Moves `firstLearned` past a newly placed clause, unless that or an earlier one is learned. */
  private notePlaced(ref: i32): void {
    if (this.firstLearned >= ref) this.firstLearned = this.isLearned(ref) ? ref : this.next(ref);
  }

  /** Forgets the clauses from `ref` on. Nothing may refer to them. */
  truncate(ref: i32): void {
    if (ASSERTING) invariant(ref >= FIRST_CLAUSE && ref <= this.end, "the arena is cut within its bounds");
    this.end = ref;
    if (this.firstGarbage > ref) this.firstGarbage = ref;
    if (this.firstLearned > ref) this.firstLearned = ref;
    if (this.firstNewInCore > ref) this.firstNewInCore = ref;
  }

  /** Copies a clause to a lower offset. */
  move(from: i32, to: i32): void {
    if (ASSERTING) invariant(to >= FIRST_CLAUSE && to < from, "a clause moves downward");
    const words = this.words;
    const length = LITERALS + words[from + SIZE];
    for (let offset = 0; offset < length; offset++) words[to + offset] = words[from + offset];
    this.notePlaced(to);
    if (this.firstNewInCore > to) this.firstNewInCore = to;
  }

  next(ref: i32): i32 {
    return ref + LITERALS + this.size(ref);
  }

  id(ref: i32): i32 {
    if (ASSERTING) invariant(ref >= FIRST_CLAUSE && ref < this.end, "a cited clause is in the arena");
    return this.words[ref + ID];
  }

  size(ref: i32): i32 {
    return this.words[ref + SIZE];
  }

  literal(ref: i32, index: i32): i32 {
    if (ASSERTING) invariant(index >= 0 && index < this.size(ref), "an index is within its clause");
    return this.words[ref + LITERALS + index];
  }

  copyLiterals(ref: i32, into: IntStack): void {
    into.resize(this.size(ref));
    for (let index = 0; index < into.size; index++) into.set(index, this.literal(ref, index));
  }

  /** The fewest decision levels that the clause was ever seen to span: its LBD. */
  glue(ref: i32): i32 {
    return this.words[ref + FLAGS] >> GLUE_SHIFT;
  }

  setGlue(ref: i32, glue: i32): void {
    const others = this.words[ref + FLAGS] & ((1 << GLUE_SHIFT) - 1);
    this.words[ref + FLAGS] = others | (smaller(glue, MAX_GLUE) << GLUE_SHIFT);
    if (ref < this.firstNewInCore && glue <= CORE_GLUE) this.firstNewInCore = ref;
  }

  isLearned(ref: i32): boolean {
    return this.glue(ref) !== IRREDUNDANT;
  }

  /** How many reductions have passed since conflict analysis last used the clause. */
  unusedReductions(ref: i32): i32 {
    return (this.words[ref + FLAGS] >> UNUSED_SHIFT) & MAX_UNUSED;
  }

  markUsed(ref: i32): void {
    this.words[ref + FLAGS] &= ~(MAX_UNUSED << UNUSED_SHIFT);
  }

  age(ref: i32): void {
    if (this.unusedReductions(ref) < MAX_UNUSED) this.words[ref + FLAGS] += 1 << UNUSED_SHIFT;
  }

  isVivified(ref: i32): boolean {
    return (this.words[ref + FLAGS] & VIVIFIED) !== 0;
  }

  markVivified(ref: i32): void {
    this.words[ref + FLAGS] |= VIVIFIED;
  }

  forgetVivified(ref: i32): void {
    this.words[ref + FLAGS] &= ~VIVIFIED;
  }

  isGarbage(ref: i32): boolean {
    return (this.words[ref + FLAGS] & GARBAGE) !== 0;
  }

  markGarbage(ref: i32): void {
    if (ASSERTING) invariant(ref < this.end && !this.isGarbage(ref), "only live clauses are deleted");
    this.words[ref + FLAGS] |= GARBAGE;
    if (ref < this.firstGarbage) this.firstGarbage = ref;
  }
}
