// Vivifies one learned clause: the body of Algorithm 2 of Luo et al.
//
// The clause's literals are falsified one by one, with the clause itself set aside. A literal
// found false on the way is dropped. A conflict, or a literal found true, ends the attempt, and
// only the decisions that led there are kept. The result is a subset of the clause, and RUP.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Cone } from "../../learning/cone.js";
import type { Observer } from "../../observer.js";
import type { LiteralOrder } from "../../search/literal-order.js";
import type { Clauses } from "../../state/clauses.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Propagator } from "../../state/propagate.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";

export class LcmVivifier {
  private readonly literals: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly propagator: Propagator,
    private readonly cone: Cone,
    private readonly order: LiteralOrder,
    private readonly observer: Observer,
    private readonly statistics: Statistics,
  ) {}

  /** To be called for each clause of a round, before the first is vivified. */
  prepare(ref: i32): void {
    for (let index = 0; index < this.clauses.size(ref); index++) {
      this.order.noteLevel(variableOf(this.clauses.literal(ref, index)));
    }
    this.observer.chosen(ref);
  }

  /** Starts and ends at the root level, which must be fully propagated. A unit is left to propagate. */
  vivify(ref: i32): void {
    const clauses = this.clauses;
    const literals = this.literals;
    if (ASSERTING)
      invariant(
        this.trail.decisionLevel === 0 && this.trail.propagated === this.trail.size,
        "vivification starts from the propagated root",
      );
    if (ASSERTING) invariant(!clauses.isGarbage(ref), "a vivified clause is live");
    clauses.markVivified(ref);
    clauses.copyLiterals(ref, literals);
    if (this.trail.satisfies(literals)) return;

    this.order.sort(literals);
    const propagations = this.statistics.propagations;
    const conflict = this.falsify(ref);
    this.cone.keepDecisions(literals, conflict);
    this.statistics.vivifyAttempts++;
    this.statistics.vivifyAttemptedLiterals += clauses.size(ref);
    this.statistics.vivifyPropagations += this.statistics.propagations - propagations;
    this.observer.vivified(ref, literals);
    if (literals.size === clauses.size(ref)) {
      this.trail.backtrack(0);
      return;
    }

    if (ASSERTING)
      invariant(
        literals.size > 0 && literals.size < clauses.size(ref),
        "a vivified clause is a proper subset",
      );
    this.statistics.vivifiedClauses++;
    this.statistics.vivifiedLiterals += clauses.size(ref) - literals.size;
    const id = this.proof.derive(literals, conflict, Origin.vivified);
    // The decider is bypassed, so these trial decisions leave no saved phase.
    this.trail.backtrack(0);
    if (literals.size === 1) this.trail.assignUnit(literals.get(0), id);
    else this.watches.attach(clauses.allocateShortened(literals, id, ref));
    this.statistics.ticks += this.watches.detach(ref);
    this.proof.delete(ref);
  }

  /** Returns the clause that is false once all the literals are: a conflict, a reason, or the clause itself. */
  private falsify(ref: i32): i32 {
    const trail = this.trail;
    let conflict = NO_CLAUSE;
    this.propagator.ignored = ref;
    for (let index = 0; index < this.literals.size && conflict === NO_CLAUSE; index++) {
      const literal = this.literals.get(index);
      if (trail.isTrue(literal)) conflict = trail.reason(variableOf(literal));
      else if (!trail.isFalse(literal)) conflict = this.propagator.tryDecision(negated(literal));
    }
    this.propagator.ignored = NO_CLAUSE;
    return conflict === NO_CLAUSE ? ref : conflict;
  }
}
