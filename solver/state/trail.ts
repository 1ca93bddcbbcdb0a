// The current assignment: which literals are true, in what order, on which level and why.
// A propagated literal's level is the highest level in its reason. After chronological
// backtracking that can be below the current level: the literal is "out of order", and levels interleave.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, fittedInts, invariant, newBytes, newInts } from "../../wasm/target.js";
import { NO_CLAUSE } from "./clauses.js";
import { negated, positive, variableOf } from "./literal.js";

// Words of a variable's record, which are read together and so share a cache line.
const LEVEL = 0;
const REASON = 1;
const POSITION = 2;
const UNIT_ID = 3;

function recordOf(variable: i32): i32 {
  return variable << 2;
}

/** Whatever keeps something for each variable, literal or level. */
export interface PerVariable {
  grow(variables: i32): void;
}

export class Trail {
  variables: i32 = 0;
  /** By literal: 1 if true, -1 if false, 0 if unassigned. */
  values: Bytes = newBytes(0);
  literals: Ints = newInts(0);
  size: i32 = 0;
  /** The literals before this position have been propagated. */
  propagated: i32 = 0;
  decisionLevel: i32 = 0;
  /** How many variables are inactive. They are in no clause and not on the trail, but have a value. */
  private inactive: i32 = 0;
  private mayHoldOutOfOrder: boolean = false;
  private records: Ints = newInts(0);
  /** By level: the position of its decision. */
  private decisions: Ints = newInts(0);
  private readonly tracked: PerVariable[] = [];

  /** Grows `part` to the present number of variables, and again whenever variables are added. */
  track(part: PerVariable): void {
    this.tracked.push(part);
    part.grow(this.variables);
  }

  grow(variables: i32): void {
    if (ASSERTING) invariant(variables >= this.variables, "variables are never taken away");
    this.variables = variables;
    this.values = fittedBytes(this.values, 2 * variables);
    this.literals = fittedInts(this.literals, variables);
    this.records = fittedInts(this.records, recordOf(variables));
    this.decisions = fittedInts(this.decisions, variables + 1);
    for (let index = 0; index < this.tracked.length; index++) this.tracked[index].grow(variables);
  }

  /** Unassigns every variable, including those of the root level. */
  clear(): void {
    this.values.fill(0);
    this.size = 0;
    this.propagated = 0;
    this.decisionLevel = 0;
  }

  isTrue(literal: i32): boolean {
    return this.values[literal] > 0;
  }

  isFalse(literal: i32): boolean {
    return this.values[literal] < 0;
  }

  satisfies(literals: IntStack): boolean {
    for (let index = 0; index < literals.size; index++) if (this.isTrue(literals.get(index))) return true;
    return false;
  }

  falsifies(literals: IntStack): boolean {
    for (let index = 0; index < literals.size; index++) if (!this.isFalse(literals.get(index))) return false;
    return true;
  }

  /** Puts first the two literals that are best watched: those that are not false, or else the latest to become so. */
  raiseWatches(clause: IntStack): void {
    for (let first = 0; first < 2; first++) {
      for (let index = first + 1; index < clause.size && this.isFalse(clause.get(first)); index++) {
        const literal = clause.get(index);
        const rival = clause.get(first);
        if (this.isFalse(literal) && this.level(variableOf(literal)) <= this.level(variableOf(rival)))
          continue;
        clause.set(index, rival);
        clause.set(first, literal);
      }
    }
  }

  isAssigned(variable: i32): boolean {
    return this.values[positive(variable)] !== 0;
  }

  /** How many variables have no value. */
  unassigned(): i32 {
    return this.variables - this.size - this.inactive;
  }

  isComplete(): boolean {
    return this.unassigned() === 0;
  }

  deactivate(variable: i32): void {
    if (ASSERTING) invariant(this.decisionLevel === 0, "variables are deactivated at the root");
    this.inactive++;
    this.setValue(positive(variable));
  }

  reactivate(variable: i32): void {
    if (ASSERTING) invariant(this.decisionLevel === 0, "variables are reactivated at the root");
    this.inactive--;
    this.values[positive(variable)] = 0;
    this.values[negated(positive(variable))] = 0;
  }

  /** Makes the literal of an inactive variable true. */
  setValue(literal: i32): void {
    this.values[literal] = 1;
    this.values[negated(literal)] = -1;
  }

  level(variable: i32): i32 {
    return this.records[recordOf(variable) + LEVEL];
  }

  /** Gives a propagated literal its true level, which may put it out of order. */
  setLevel(variable: i32, level: i32): void {
    if (ASSERTING) invariant(level > 0 && level <= this.decisionLevel, "the new level has a decision");
    this.records[recordOf(variable) + LEVEL] = level;
    if (level < this.decisionLevel) this.mayHoldOutOfOrder = true;
  }

  /** Whether an out-of-order literal waits to be propagated. */
  isOutOfOrderPending(): boolean {
    if (!this.mayHoldOutOfOrder) return false;
    for (let position = this.propagated; position < this.size; position++) {
      if (this.level(variableOf(this.literals[position])) < this.decisionLevel) return true;
    }
    return false;
  }

  /** NO_CLAUSE for a decision and for a fixed variable. */
  reason(variable: i32): i32 {
    return this.records[recordOf(variable) + REASON];
  }

  setReason(variable: i32, ref: i32): void {
    this.records[recordOf(variable) + REASON] = ref;
  }

  position(variable: i32): i32 {
    return this.records[recordOf(variable) + POSITION];
  }

  /** The id of the unit clause that fixes a variable of the root level. */
  unitId(variable: i32): i32 {
    if (ASSERTING) invariant(this.reason(variable) === NO_CLAUSE, "a cited root literal has its unit clause");
    return this.records[recordOf(variable) + UNIT_ID];
  }

  /** Records the unit clause of a root-level variable. It replaces the reason, which may then be deleted. */
  fix(variable: i32, unitId: i32): void {
    if (ASSERTING)
      invariant(this.isAssigned(variable) && this.level(variable) === 0, "units are at the root");
    this.records[recordOf(variable) + UNIT_ID] = unitId;
    this.setReason(variable, NO_CLAUSE);
  }

  /** The position of a level's decision. */
  start(level: i32): i32 {
    if (ASSERTING) invariant(level > 0 && level <= this.decisionLevel, "the level has a decision");
    return this.decisions[level];
  }

  rootSize(): i32 {
    return this.decisionLevel === 0 ? this.size : this.start(1);
  }

  implies(ref: i32, literal: i32): boolean {
    return this.isTrue(literal) && this.reason(variableOf(literal)) === ref;
  }

  // @inline
  assign(literal: i32, level: i32, reason: i32): void {
    if (ASSERTING) invariant(this.values[literal] === 0, "only unassigned literals are assigned");
    const values = this.values;
    const records = this.records;
    const record = recordOf(variableOf(literal));
    const position = this.size;
    values[literal] = 1;
    values[negated(literal)] = -1;
    records[record + LEVEL] = level;
    records[record + REASON] = reason;
    records[record + POSITION] = position;
    this.literals[position] = literal;
    this.size = position + 1;
  }

  assignUnit(literal: i32, unitId: i32): void {
    if (ASSERTING) invariant(this.decisionLevel === 0, "units are assigned at the root");
    this.assign(literal, 0, NO_CLAUSE);
    this.fix(variableOf(literal), unitId);
  }

  decide(literal: i32): void {
    this.decisions[++this.decisionLevel] = this.size;
    this.assign(literal, this.decisionLevel, NO_CLAUSE);
  }

  /**
   * Undoes the levels above `level`. The search goes through `Decider.backtrack` instead.
   * Out-of-order literals that stay are propagated again, since what satisfied their clauses may be gone.
   */
  backtrack(level: i32): void {
    if (level === this.decisionLevel) return;
    const values = this.values;
    const literals = this.literals;
    const start = this.start(level + 1);
    const mayKeep = this.mayHoldOutOfOrder && level > 0;
    let kept = start;
    for (let position = start, end = this.size; position < end; position++) {
      const literal = literals[position];
      if (mayKeep && this.level(variableOf(literal)) <= level) {
        this.records[recordOf(variableOf(literal)) + POSITION] = kept;
        literals[kept++] = literal;
      } else {
        values[literal] = 0;
        values[negated(literal)] = 0;
      }
    }
    this.mayHoldOutOfOrder = mayKeep;
    this.size = kept;
    this.propagated = start;
    this.decisionLevel = level;
  }
}
