// Derives a clause from a few premises, for the techniques that do not reason along the search's
// trail. It falsifies the clause on that trail and propagates over the premises alone, so the hints
// come from the same walk as all others. Where propagation is not enough, it splits on a variable.
//
// New clauses are left unwatched, so the collector must be suspended.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant, smaller } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { NO_LITERAL, negated } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";

const SATISFIED = -2;
const UNDECIDED = -3;

export class Prover {
  private readonly lemma: IntStack = new IntStack();
  private readonly premises: IntStack = new IntStack();
  private readonly cases: IntStack = new IntStack();
  private isTrivial: boolean = false;
  /** A literal of a premise that propagation has left open. */
  private open: i32 = NO_LITERAL;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly statistics: Statistics,
  ) {}

  /** Premises are quickest in the order of propagation. They count until `forgetPremises`. */
  cite(ref: i32): void {
    this.premises.push(ref);
  }

  forgetPremises(): void {
    this.premises.clear();
  }

  /** Adds a literal to the next lemma, unless it is there already or false at the root. */
  include(literal: i32): void {
    if (this.trail.isTrue(literal)) this.isTrivial = true;
    else if (!this.trail.isFalse(literal)) {
      this.lemma.push(literal);
      this.trail.decide(negated(literal));
    }
  }

  includeAllBut(ref: i32, excluded: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (literal !== excluded) this.include(literal);
    }
  }

  /**
   * Derives the lemma, which the premises must imply. Returns NO_CLAUSE if it is a tautology, is
   * true at the root, is empty, or is a unit, which is assigned but not propagated.
   */
  conclude(origin: Origin, glue: i32): i32 {
    const propagated = this.trail.propagated;
    const premises = this.premises.size;
    // One long clause can be shortened once for each of its literals, which must spend the budget.
    this.statistics.ticks += this.lemma.size >> 4;
    const ref = this.isTrivial || this.proof.isRefuted ? NO_CLAUSE : this.derive(origin, glue, 0);
    this.trail.backtrack(0);
    this.trail.propagated = propagated;
    while (this.cases.size > 0) {
      const helper = this.cases.pop();
      // Outside checkers want the empty clause last.
      if (!this.proof.isRefuted) this.proof.delete(helper);
    }
    this.premises.resize(premises);
    this.lemma.clear();
    this.isTrivial = false;
    return ref;
  }

  /** Ends on the level `fallback`. */
  private derive(origin: Origin, glue: i32, fallback: i32): i32 {
    const lemma = this.lemma;
    let conflict = this.propagate();
    for (; conflict === NO_CLAUSE; conflict = this.propagate()) this.deriveCase(origin);
    const id = this.proof.derive(lemma, conflict, lemma.size === 0 ? Origin.refutation : origin);
    this.trail.backtrack(fallback);
    if (lemma.size === 1) this.trail.assignUnit(lemma.get(0), id);
    return lemma.size < 2 ? NO_CLAUSE : this.clauses.allocate(lemma, id, smaller(glue, lemma.size));
  }

  /** The lemma with one more literal, which then propagates that literal. */
  private deriveCase(origin: Origin): void {
    if (ASSERTING) invariant(this.open !== NO_LITERAL, "the premises imply the lemma");
    const level = this.trail.decisionLevel;
    this.include(this.open);
    const helper = this.derive(origin, this.lemma.size, level);
    this.lemma.pop();
    if (helper === NO_CLAUSE) return;
    this.premises.push(helper);
    this.cases.push(helper);
  }

  private propagate(): i32 {
    const trail = this.trail;
    for (let assigned = -1; assigned < trail.size; ) {
      assigned = trail.size;
      this.open = NO_LITERAL;
      this.statistics.ticks += this.premises.size;
      for (let index = 0; index < this.premises.size; index++) {
        const ref = this.premises.get(index);
        const unit = this.unitOf(ref);
        if (unit === NO_LITERAL) return ref;
        if (unit < 0) continue;
        trail.assign(unit, trail.decisionLevel, ref);
        if (trail.decisionLevel === 0) this.proof.deriveUnit(unit);
      }
    }
    return NO_CLAUSE;
  }

  /** The one literal that is not false; or else NO_LITERAL, SATISFIED or UNDECIDED. */
  private unitOf(ref: i32): i32 {
    let unit = NO_LITERAL;
    let unassigned = 0;
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (this.trail.isTrue(literal)) return SATISFIED;
      if (this.trail.isFalse(literal)) continue;
      unit = literal;
      unassigned++;
    }
    if (unassigned < 2) return unit;
    if (this.open === NO_LITERAL) this.open = unit;
    return UNDECIDED;
  }
}
