// A clause that holds for one call only (Froleyks and Biere). It needs no variable, and never joins the formula: after
// the assumptions, one of its literals is decided. So every learned clause is as valid without it.

import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Cone } from "../learning/cone.js";
import type { Clauses } from "../state/clauses.js";
import { IRREDUNDANT } from "../state/clauses.js";
import { NO_LITERAL, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Assumptions } from "./assume.js";
import type { Decider } from "./decide.js";

/** The constraint has no id in the proof. */
const NO_ID = 0;

export class Constraint {
  isGiven: boolean = false;
  readonly literals: IntStack = new IntStack();
  /** After a failure: the negations of the assumptions that falsify it, and the hints that show so. */
  readonly failed: IntStack = new IntStack();
  readonly hints: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly cone: Cone,
    private readonly assumptions: Assumptions,
    private readonly decider: Decider,
    private readonly statistics: Statistics,
  ) {}

  /** To be asked once the assumptions hold. A later level has been opened only with the constraint true. */
  // @inline
  isDue(): boolean {
    return (
      this.isGiven &&
      this.trail.decisionLevel === this.assumptions.level() &&
      !this.trail.satisfies(this.literals)
    );
  }

  /** Decides its most active open literal. If there is none, it fails and returns false. */
  decide(): boolean {
    let best = NO_LITERAL;
    for (let index = 0; index < this.literals.size; index++) {
      const literal = this.literals.get(index);
      if (this.trail.isFalse(literal)) continue;
      if (best === NO_LITERAL || this.activity(literal) > this.activity(best)) best = literal;
    }
    if (best === NO_LITERAL) {
      this.fail();
      return false;
    }
    this.statistics.decisions++;
    this.trail.decide(best);
    return true;
  }

  /** The constraint enters the arena only briefly, so that its cone can be traced like any conflict's. */
  fail(): void {
    if (ASSERTING) invariant(this.trail.falsifies(this.literals), "a failed constraint is false");
    const ref = this.clauses.allocate(this.literals, NO_ID, IRREDUNDANT);
    this.failed.clear();
    this.cone.addNegatedDecisions(ref, this.failed);
    this.proof.hintsUpTo(ref, this.failed, this.hints);
    this.clauses.truncate(ref);
  }

  private activity(literal: i32): f64 {
    return this.decider.activity(variableOf(literal));
  }
}
