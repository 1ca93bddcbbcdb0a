// A stack of trial decisions on top of the assumptions. When unit propagation refutes them, it derives the clause
// that negates them. This is how a constraint that was found among the clauses gets proved from them.

import type { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Cone } from "../../learning/cone.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Propagator } from "../../state/propagate.js";
import type { Trail } from "../../state/trail.js";
import type { Budget } from "../budget.js";

export class DecisionPath {
  /** The negation of each literal on the path, in order. */
  readonly negations: IntStack = new IntStack();
  /** The clause that `deriveNegation` has derived. */
  readonly lemma: IntStack = new IntStack();
  /** For each literal of the path: the decision level before it. */
  private readonly levels: IntStack = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly propagator: Propagator,
    private readonly cone: Cone,
    private readonly budget: Budget,
  ) {}

  /**
   * Extends the path and propagates. Returns a falsified clause, or NO_CLAUSE. The assumptions must leave the
   * literal's variable unassigned.
   */
  assume(literal: i32): i32 {
    this.negations.push(negated(literal));
    this.levels.push(this.trail.decisionLevel);
    if (ASSERTING)
      invariant(
        !this.trail.isFalse(literal) || this.trail.reason(variableOf(literal)) !== NO_CLAUSE,
        "only propagation falsifies a literal before the path assumes it",
      );
    if (this.trail.isFalse(literal)) return this.trail.reason(variableOf(literal));
    return this.trail.isTrue(literal) ? NO_CLAUSE : this.propagator.tryDecision(literal);
  }

  retract(): void {
    this.negations.pop();
    this.trail.backtrack(this.levels.pop());
  }

  /**
   * Derives the clause of `guard` and `negations`, and returns its id. The negations of the assumptions that the
   * conflict depends on are first added to `guard`.
   */
  deriveNegation(conflict: i32, guard: IntStack, origin: Origin): i32 {
    if (this.levels.get(0) > 0) this.extendGuard(conflict, guard);
    this.lemma.clear();
    this.lemma.pushAll(guard);
    this.lemma.pushAll(this.negations);
    this.budget.charge(8 + this.lemma.size);
    return this.proof.derive(this.lemma, conflict, origin);
  }

  /**
   * Derives a RUP clause at the root level, and returns its id. If the conflict comes before all its literals are
   * negated, the clause is shortened to those that were.
   */
  deriveByPropagation(clause: IntStack, origin: Origin): i32 {
    if (ASSERTING)
      invariant(
        this.trail.decisionLevel === 0 && this.negations.size === 0,
        "a clause without a guard is derived at the root",
      );
    let conflict = NO_CLAUSE;
    for (let index = 0; conflict === NO_CLAUSE; index++) conflict = this.assume(negated(clause.get(index)));
    clause.resize(this.negations.size);
    const id = this.proof.derive(clause, conflict, origin);
    while (this.negations.size > 0) this.retract();
    return id;
  }

  private extendGuard(conflict: i32, guard: IntStack): void {
    const trail = this.trail;
    const members = this.cone.members;
    this.cone.trace(conflict);
    this.budget.charge(members.size);
    for (let index = 0; index < members.size; index++) {
      const variable = members.get(index);
      if (trail.reason(variable) !== NO_CLAUSE || trail.level(variable) > this.levels.get(0)) continue;
      const negation = negated(trail.literals[trail.position(variable)]);
      if (guard.indexOf(negation) < 0) guard.push(negation);
    }
  }
}
