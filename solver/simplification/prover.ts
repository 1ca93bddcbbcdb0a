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
  private readonly caseLemmas: IntStack = new IntStack();
  private isTrivial: boolean = false;
  /** An unassigned literal of a premise that is not yet satisfied: the next one to split on. */
  private splitLiteral: i32 = NO_LITERAL;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly statistics: Statistics,
  ) {}

  /** Adds a premise for the next lemma. Citing them in the order in which they propagate is quickest. */
  cite(ref: i32): void {
    if (ASSERTING) invariant(ref !== NO_CLAUSE && !this.clauses.isGarbage(ref), "a premise is a live clause");
    this.premises.push(ref);
  }

  /** Adds a literal to the next lemma, unless it is there already or false at the root. */
  include(literal: i32): void {
    if (ASSERTING) invariant(literal >= 0 && literal < 2 * this.trail.variables, "a lemma's literal exists");
    if (this.trail.isTrue(literal)) this.isTrivial = true;
    else if (!this.trail.isFalse(literal)) {
      this.lemma.push(literal);
      this.trail.decide(negated(literal));
    }
  }

  includeImplication(from: i32, to: i32): void {
    this.include(negated(from));
    this.include(to);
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
    const ref = this.concludeKeepingPremises(origin, glue);
    this.premises.clear();
    return ref;
  }

  concludeKeepingPremises(origin: Origin, glue: i32): i32 {
    if (ASSERTING)
      invariant(this.trail.decisionLevel === this.lemma.size, "the only decisions are the lemma's");
    const propagated = this.trail.propagated;
    const premises = this.premises.size;
    // A long clause can be copied once for each of its literals, so the copying has to cost ticks.
    this.statistics.ticks += this.lemma.size >> 4;
    const ref = this.isTrivial || this.proof.isRefuted ? NO_CLAUSE : this.derive(origin, glue, 0);
    this.trail.backtrack(0);
    this.trail.propagated = propagated;
    while (this.caseLemmas.size > 0) {
      const caseLemma = this.caseLemmas.pop();
      // Outside checkers want the empty clause last.
      if (!this.proof.isRefuted) this.proof.delete(caseLemma);
    }
    this.premises.resize(premises);
    this.lemma.clear();
    this.isTrivial = false;
    return ref;
  }

  /** Derives the lemma, splitting until the premises conflict, and then backtracks to `level`. */
  private derive(origin: Origin, glue: i32, level: i32): i32 {
    const lemma = this.lemma;
    let conflict = this.propagate();
    for (; conflict === NO_CLAUSE; conflict = this.propagate()) this.deriveCase(origin);
    const id = this.proof.derive(lemma, conflict, lemma.size === 0 ? Origin.refutation : origin);
    this.trail.backtrack(level);
    if (lemma.size === 1) this.trail.assignUnit(lemma.get(0), id);
    return lemma.size < 2 ? NO_CLAUSE : this.clauses.allocate(lemma, id, smaller(glue, lemma.size));
  }

  /** Derives the lemma extended by the split literal. As a premise, that clause then implies the literal. */
  private deriveCase(origin: Origin): void {
    if (ASSERTING) invariant(this.splitLiteral !== NO_LITERAL, "the premises imply the lemma");
    const level = this.trail.decisionLevel;
    this.include(this.splitLiteral);
    const caseLemma = this.derive(origin, this.lemma.size, level);
    this.lemma.pop();
    if (caseLemma === NO_CLAUSE) return;
    this.premises.push(caseLemma);
    this.caseLemmas.push(caseLemma);
  }

  private propagate(): i32 {
    const trail = this.trail;
    for (let assigned = -1; assigned < trail.size; ) {
      assigned = trail.size;
      this.splitLiteral = NO_LITERAL;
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

  /** The literal that the clause implies. Otherwise NO_LITERAL if it is false, or SATISFIED, or UNDECIDED. */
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
    if (this.splitLiteral === NO_LITERAL) this.splitLiteral = unit;
    return UNDECIDED;
  }
}
