// Assumptions are the first decisions, in the order given. When one is found false, the search
// ends with a clause that negates it and the assumptions that made it so.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Cone } from "../learning/cone.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";

export class Assumptions {
  /** They never include both a literal and its negation. */
  readonly literals: IntStack = new IntStack();
  /** After a failure: the clause that negates the failed assumptions, and its id. */
  readonly failed: IntStack = new IntStack();
  failedClauseId: i32 = 0;
  /** How often the literals have been replaced. */
  replacements: f64 = 0;
  /** For each assumption of the prefix known to be true: the decision level at which that was seen. */
  private readonly heldSince: IntStack = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly cone: Cone,
    private readonly statistics: Statistics,
  ) {}

  /** To be called at the root level. */
  replace(literals: Ints, count: i32): void {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "assumptions change at the root");
    // A failed clause of one literal is the unit clause of a root literal, and must not be deleted.
    if (this.failed.size > 1) this.proof.forget(this.failedClauseId, this.failed);
    this.failed.clear();
    this.heldSince.clear();
    this.replacements++;
    this.literals.resize(count);
    for (let index = 0; index < count; index++) this.literals.set(index, literals[index]);
  }

  /** The highest level whose decision is an assumption, or 0. */
  level(): i32 {
    return this.heldSince.size === 0 ? 0 : this.heldSince.get(this.heldSince.size - 1);
  }

  /** Whether an assumption is not true yet. Call it before every decision, so that it sees each backtrack. */
  // @inline
  isDue(): boolean {
    const held = this.heldSince;
    const literals = this.literals;
    while (this.level() > this.trail.decisionLevel) held.pop();
    while (held.size < literals.size && this.trail.isTrue(literals.get(held.size)))
      held.push(this.trail.decisionLevel);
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
    return true;
  }

  private fail(assumption: i32): void {
    const trail = this.trail;
    const reason = trail.reason(variableOf(assumption));
    if (ASSERTING) invariant(this.failed.size === 0, "assumptions are replaced after a failure");
    this.failed.push(negated(assumption));
    if (reason === NO_CLAUSE) {
      if (ASSERTING) invariant(trail.level(variableOf(assumption)) === 0, "no two assumptions are opposite");
      this.failedClauseId = trail.unitId(variableOf(assumption));
      return;
    }
    this.cone.trace(reason);
    for (let level = 1; level <= trail.decisionLevel; level++) {
      const decision = trail.literals[trail.start(level)];
      if (this.cone.has(variableOf(decision))) this.failed.push(negated(decision));
    }
    this.failedClauseId = this.proof.derive(this.failed, reason, Origin.assumptions);
  }
}
