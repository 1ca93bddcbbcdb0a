// Finds a live clause: by its literals while the proof is read, since that is how DRAT deletes,
// and by its id on the way back. Equal clauses are separate entries, so they form a multiset.

import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, bitLength, invariant, newInts, wrappingProduct } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { CHAIN, FIRST_CLAUSE, LITERALS, NO_CLAUSE, State } from "./clauses.js";
import type { LiteralSet } from "./literal-set.js";

const MIN_CHAINS = 1 << 8;
const SCRAMBLER = 0x5bd1e995;

/** The hash is a sum, so that the order of the literals does not matter. */
export function hashOf(items: Ints, start: i32, end: i32): i32 {
  let sum = 0;
  for (let at = start; at < end; at++) {
    const product = wrappingProduct(items[at], SCRAMBLER);
    sum = (sum + wrappingProduct(product ^ (product >>> 15), SCRAMBLER)) | 0;
  }
  return sum ^ (sum >>> 15);
}

export class ClauseIndex {
  /** Whether clauses are hashed by id instead of by literals. A change takes effect at the next `rebuild`. */
  isById: boolean = false;
  count: i32 = 0;
  private chains: Ints;

  constructor(
    private readonly clauses: Clauses,
    expectedClauses: i32,
  ) {
    // With some room, the first lemmas do not have a large formula hashed again.
    const room = expectedClauses + (expectedClauses >> 2);
    this.chains = newInts(1 << bitLength(room | (MIN_CHAINS - 1)));
  }

  insert(ref: i32): void {
    if (++this.count <= this.chains.length) this.link(ref);
    else {
      this.chains = newInts(2 * this.chains.length);
      this.rebuild();
    }
  }

  /** For the clauses of the formula from `start` up to `end`. */
  insertAll(start: i32, end: i32): void {
    this.count += this.linkAll(start, end);
    if (ASSERTING) invariant(this.count <= this.chains.length, "the index has room for the whole formula");
  }

  remove(ref: i32): void {
    if (ASSERTING) invariant(this.holds(ref), "only an indexed clause is removed from the index");
    const words = this.clauses.words;
    const chain = this.chainOf(ref);
    let previous = this.chains[chain];
    if (previous === ref) this.chains[chain] = words[ref + CHAIN];
    else {
      while (words[previous + CHAIN] !== ref) previous = words[previous + CHAIN];
      words[previous + CHAIN] = words[ref + CHAIN];
    }
    this.count--;
  }

  /** The latest copy of the clause, or NO_CLAUSE. */
  withLiterals(set: LiteralSet): i32 {
    if (ASSERTING) invariant(!this.isById, "clauses are found by literals only on the way forward");
    let ref = this.chains[hashOf(set.literals.items, 0, set.literals.size) & (this.chains.length - 1)];
    while (ref !== NO_CLAUSE && !this.equals(ref, set)) ref = this.clauses.words[ref + CHAIN];
    return ref;
  }

  withId(id: i32): i32 {
    if (ASSERTING) invariant(this.isById, "clauses are found by id only on the way back");
    let ref = this.chains[id & (this.chains.length - 1)];
    while (ref !== NO_CLAUSE && this.clauses.id(ref) !== id) ref = this.clauses.words[ref + CHAIN];
    return ref;
  }

  holds(ref: i32): boolean {
    let entry = this.chains[this.chainOf(ref)];
    while (entry !== NO_CLAUSE && entry !== ref) entry = this.clauses.words[entry + CHAIN];
    return entry === ref;
  }

  rebuild(): void {
    this.chains.fill(NO_CLAUSE);
    this.linkAll(FIRST_CLAUSE, this.clauses.end);
  }

  private equals(ref: i32, set: LiteralSet): boolean {
    const size = this.clauses.size(ref);
    if (size !== set.literals.size) return false;
    for (let index = 0; index < size; index++) if (!set.has(this.clauses.literal(ref, index))) return false;
    return true;
  }

  private link(ref: i32): void {
    const chain = this.chainOf(ref);
    this.clauses.words[ref + CHAIN] = this.chains[chain];
    this.chains[chain] = ref;
  }

  /**
   * Returns how many clauses it has linked. In a large table each link misses the cache. The chains are computed
   * first, so that the loop that links is short enough for many misses to overlap.
   */
  private linkAll(start: i32, end: i32): i32 {
    const clauses = this.clauses;
    const words = clauses.words;
    const chains = this.chains;
    for (let ref = start; ref < end; ref = clauses.next(ref)) words[ref + CHAIN] = this.chainOf(ref);
    let linked = 0;
    for (let ref = start; ref < end; ref = clauses.next(ref)) {
      if (clauses.state(ref) === State.Garbage) continue;
      const chain = words[ref + CHAIN];
      words[ref + CHAIN] = chains[chain];
      chains[chain] = ref;
      linked++;
    }
    return linked;
  }

  // @inline
  private chainOf(ref: i32): i32 {
    const clauses = this.clauses;
    const key = this.isById ? clauses.id(ref) : hashOf(clauses.words, ref + LITERALS, clauses.next(ref));
    return key & (this.chains.length - 1);
  }
}
