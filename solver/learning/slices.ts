// A conflicting clause cut into slices: its literals grouped by decision level (Fleury and
// Biere, section 3). Minimization and shrinking both work slice by slice. Neither empties a
// slice or opens a new one, so the glue stays as it is.

import { IntStack } from "../../wasm/int-stack.js";
import { Sorter } from "../../wasm/sorter.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, smaller } from "../../wasm/target.js";
import { variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";

/** The earliest position of a level without a slice. It is greater than any trail position. */
const NEVER = 0x7fffffff;

export class Slices implements PerVariable {
  /** The levels that have a slice, lowest first. */
  private readonly levels: Sorter = new Sorter();
  private readonly literals: IntStack = new IntStack();
  // By level.
  private starts: Ints = newInts(0);
  private sizes: Ints = newInts(0);
  private earliestPositions: Ints = newInts(0);
  /** The levels from this one on have not been reached, so their memory is still untouched. */
  private reachedLevels: i32 = 0;

  constructor(private readonly trail: Trail) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.starts = fittedInts(this.starts, variables + 1);
    this.sizes = fittedInts(this.sizes, variables + 1);
    this.earliestPositions = fittedInts(this.earliestPositions, variables + 1);
  }

  /** The clause must be false, and free of root-level literals. */
  cut(clause: IntStack): void {
    const trail = this.trail;
    if (ASSERTING) invariant(trail.falsifies(clause), "only a false clause is cut into slices");
    const sizes = this.sizes;
    const starts = this.starts;
    const earliest = this.earliestPositions;
    while (this.reachedLevels <= trail.decisionLevel) earliest[this.reachedLevels++] = NEVER;
    for (let rank = 0; rank < this.glue; rank++) {
      sizes[this.level(rank)] = 0;
      earliest[this.level(rank)] = NEVER;
    }
    this.levels.clear();
    for (let index = 0; index < clause.size; index++) {
      const variable = variableOf(clause.get(index));
      const level = trail.level(variable);
      const position = trail.position(variable);
      if (ASSERTING) invariant(level > 0, "root-level literals were dropped before");
      if (sizes[level]++ === 0) this.levels.add(level, level);
      earliest[level] = smaller(position, earliest[level]);
    }
    this.levels.sort();

    // A counting sort. Each start is set to its slice's end and counts down from there.
    for (let rank = 0, end = 0; rank < this.glue; rank++) {
      end += sizes[this.level(rank)];
      starts[this.level(rank)] = end;
    }
    this.literals.resize(clause.size);
    for (let index = clause.size - 1; index >= 0; index--) {
      const literal = clause.get(index);
      this.literals.set(--starts[trail.level(variableOf(literal))], literal);
    }
  }

  /** Writes the clause as it now stands, highest level first, which is the order to watch it in. */
  join(clause: IntStack): void {
    clause.clear();
    for (let rank = this.glue - 1; rank >= 0; rank--) {
      const level = this.level(rank);
      for (let index = 0; index < this.size(level); index++) clause.push(this.literal(level, index));
    }
  }

  get glue(): i32 {
    return this.levels.size;
  }

  level(rank: i32): i32 {
    return this.levels.item(rank);
  }

  size(level: i32): i32 {
    return this.sizes[level];
  }

  literal(level: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.size(level), "an index is within its slice");
    return this.literals.get(this.starts[level] + index);
  }

  /** The trail position of the slice's first assigned literal. */
  earliest(level: i32): i32 {
    return this.earliestPositions[level];
  }

  setLiteral(level: i32, index: i32, literal: i32): void {
    this.literals.set(this.starts[level] + index, literal);
  }

  truncate(level: i32, size: i32): void {
    this.sizes[level] = size;
  }

  /** The UIP may precede the whole slice; a stale earliest position would poison what lies between. */
  replaceWithUip(level: i32, uip: i32): void {
    if (ASSERTING) invariant(this.trail.level(variableOf(uip)) === level, "a UIP is on its slice's level");
    this.setLiteral(level, 0, uip);
    this.truncate(level, 1);
    this.earliestPositions[level] = this.trail.position(variableOf(uip));
  }
}
