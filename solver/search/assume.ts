// Assumptions are the first decisions. When one is found false, the search ends with a clause that negates it and the
// assumptions that made it so. A call keeps the levels of the last one, as far as it assumes their decisions too.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, smaller, toByte } from "../../wasm/target.js";
import type { Cone } from "../learning/cone.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";

export class Assumptions {
  /** In a search, they never include both a literal and its negation. */
  readonly literals: IntStack = new IntStack();
  /** After a failure: the clause that negates the failed assumptions, and its id. */
  readonly failed: IntStack = new IntStack();
  failedClauseId: i32 = 0;
  /** How often the literals have been replaced. */
  replacements: f64 = 0;
  /** Otherwise it is the unit clause of a root literal, and must not be deleted. */
  private isFailedDerived: boolean = false;
  /** For each assumption of the prefix known to be true: the decision level at which that was seen. */
  private readonly heldSince: IntStack = new IntStack();
  /** The decisions of the levels up to this one are assumptions. */
  private levels: i32 = 0;
  /** By literal. All are 0 between the calls of this class. */
  private marks: Bytes = newBytes(0);

  constructor(
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly cone: Cone,
    private readonly statistics: Statistics,
  ) {}

  /** Unless they `areHeld`, the caller must backtrack to the new `level`. */
  replace(literals: Ints, count: i32): void {
    if (this.isFailedDerived) this.proof.forget(this.failedClauseId, this.failed);
    this.isFailedDerived = false;
    this.failed.clear();
    this.heldSince.clear();
    this.replacements++;
    this.literals.resize(count);
    for (let index = 0; index < count; index++) this.literals.set(index, literals[index]);
    this.levels = count === 0 || this.trail.decisionLevel === 0 ? 0 : this.sharedLevels();
  }

  /** Whether the shared levels make all assumptions true, so that the later levels can stay as well. */
  areHeld(): boolean {
    for (let index = 0; index < this.literals.size; index++) {
      const literal = this.literals.get(index);
      if (!this.trail.isTrue(literal) || this.trail.level(variableOf(literal)) > this.levels) return false;
    }
    return true;
  }

  /** The highest level whose decision is an assumption, or 0. */
  level(): i32 {
    return this.levels;
  }

  /** Whether an assumption is not true yet. Call it before every decision, so that it sees each backtrack. */
  // @inline
  isDue(): boolean {
    const held = this.heldSince;
    const literals = this.literals;
    this.levels = smaller(this.levels, this.trail.decisionLevel);
    while (held.size > 0 && held.get(held.size - 1) > this.levels) held.pop();
    while (held.size < literals.size && this.trail.isTrue(literals.get(held.size))) held.push(this.levels);
    return held.size < literals.size;
  }

  /** Decides the next assumption. If that is already false, it fills `failed` and returns false. */
  decide(): boolean {
    if (ASSERTING)
      invariant(this.trail.decisionLevel === this.level(), "assumptions are the first decisions");
    const literal = this.literals.get(this.heldSince.size);
    if (this.trail.isFalse(literal)) {
      this.fail(literal);
      return false;
    }
    this.statistics.decisions++;
    this.trail.decide(literal);
    this.levels++;
    return true;
  }

  /** Derives `failed` from the assumptions behind this clause. It is a conflict, or the reason that an assumption is false. */
  failAt(ref: i32): void {
    this.cone.addNegatedDecisions(ref, this.failed);
    this.failedClauseId = this.proof.derive(this.failed, ref, Origin.assumptions);
    this.isFailedDerived = true;
  }

  /** Where the first assumption stands that negates an earlier one, or -1. */
  findClash(): i32 {
    const literals = this.literals;
    let index = 0;
    this.makeRoom();
    for (; index < literals.size && this.marks[negated(literals.get(index))] === 0; index++)
      this.marks[literals.get(index)] = 1;
    this.mark(0);
    return index < literals.size ? index : -1;
  }

  /** Lists the index of each assumption that the clause negates, in ascending order. Of repeated ones it takes the first. */
  locate(clause: IntStack, places: IntStack): void {
    this.makeRoom();
    places.clear();
    for (let index = 0; index < clause.size; index++) this.marks[negated(clause.get(index))] = 1;
    for (let index = 0; index < this.literals.size; index++) {
      if (this.marks[this.literals.get(index)] !== 0) places.push(index);
      this.marks[this.literals.get(index)] = 0;
    }
    if (ASSERTING) invariant(places.size === clause.size, "a failed clause negates assumptions only");
  }

  private makeRoom(): void {
    if (this.literals.size > 0) this.marks = fittedBytes(this.marks, 2 * this.trail.variables);
  }

  private sharedLevels(): i32 {
    const trail = this.trail;
    this.makeRoom();
    this.mark(1);
    let levels = 0;
    while (levels < trail.decisionLevel && this.marks[trail.literals[trail.start(levels + 1)]] !== 0)
      levels++;
    this.mark(0);
    return levels;
  }

  private mark(mark: i32): void {
    for (let index = 0; index < this.literals.size; index++)
      this.marks[this.literals.get(index)] = toByte(mark);
  }

  private fail(assumption: i32): void {
    const trail = this.trail;
    const reason = trail.reason(variableOf(assumption));
    if (ASSERTING) invariant(this.failed.size === 0, "assumptions are replaced after a failure");
    this.failed.push(negated(assumption));
    if (reason !== NO_CLAUSE) this.failAt(reason);
    else {
      if (ASSERTING) invariant(trail.level(variableOf(assumption)) === 0, "no two assumptions are opposite");
      this.failedClauseId = trail.unitId(variableOf(assumption));
    }
  }
}
