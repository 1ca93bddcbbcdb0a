// The true literals in the order they were assigned: first those of the root, which the live clauses
// imply by unit propagation, then those of the lemma that is being checked.

import type { Bytes, Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, fittedInts, invariant, newBytes, newInts } from "../../../wasm/target.js";
import { negated, variableOf } from "./literal.js";

export class Trail {
  /** By literal: 1 if true, -1 if false, 0 if unassigned. */
  values: Bytes = newBytes(0);
  literals: Ints = newInts(0);
  size: i32 = 0;
  /** By variable: its reason, then its position. */
  private records: Ints = newInts(0);

  grow(variables: i32): void {
    this.values = fittedBytes(this.values, 2 * variables);
    this.records = fittedInts(this.records, 2 * variables);
    this.literals = fittedInts(this.literals, variables);
  }

  isTrue(literal: i32): boolean {
    return this.values[literal] > 0;
  }

  isFalse(literal: i32): boolean {
    return this.values[literal] < 0;
  }

  reason(literal: i32): i32 {
    return this.records[variableOf(literal) << 1];
  }

  setReason(literal: i32, ref: i32): void {
    this.records[variableOf(literal) << 1] = ref;
  }

  position(literal: i32): i32 {
    return this.records[(variableOf(literal) << 1) + 1];
  }

  // @inline
  assign(literal: i32, reason: i32): void {
    const values = this.values;
    const records = this.records;
    const position = this.size;
    if (ASSERTING) invariant(values[literal] === 0, "only a known, unassigned literal is assigned");
    values[literal] = 1;
    values[negated(literal)] = -1;
    records[variableOf(literal) << 1] = reason;
    records[(variableOf(literal) << 1) + 1] = position;
    this.literals[position] = literal;
    this.size = position + 1;
  }

  /** Unassigns the literals from position `size` on. */
  backtrack(size: i32): void {
    if (ASSERTING) invariant(size >= 0 && size <= this.size, "backtracking only shortens the trail");
    const values = this.values;
    const literals = this.literals;
    for (let position = size, end = this.size; position < end; position++) {
      values[literals[position]] = 0;
      values[negated(literals[position])] = 0;
    }
    this.size = size;
  }
}
