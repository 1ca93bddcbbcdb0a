// Vivifies one clause after another, learned or not, and keeps the decisions that the next one
// begins with. Beyond what `lcm-vivifier.ts` does, it deletes a clause that turns out to be redundant, and
// tries whether the last literal can go because making it true conflicts.

import { Origin } from "../../../proof/steps/origin.js";
import type { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, smaller } from "../../../wasm/target.js";
import type { Cone } from "../../learning/cone.js";
import type { Clauses } from "../../state/clauses.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Propagator } from "../../state/propagate.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";

export class Vivifier {
  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly propagator: Propagator,
    private readonly cone: Cone,
    private readonly statistics: Statistics,
  ) {}

  /** `literals` are the clause's, in the order to falsify them. The trail is left fully propagated, but for a new unit. */
  vivify(ref: i32, literals: IntStack): void {
    const clauses = this.clauses;
    const trail = this.trail;
    const statistics = this.statistics;
    if (ASSERTING)
      invariant(!clauses.isGarbage(ref) && clauses.size(ref) > 2, "a vivified clause is live and not binary");
    if (ASSERTING) invariant(trail.propagated === trail.size, "the shared decisions are propagated");
    if (this.isSatisfiedAtRoot(literals)) return;
    const propagations = statistics.propagations;
    this.undoImplication(ref);
    this.propagator.ignored = ref;
    let conflict = this.falsify(literals);
    if (conflict === NO_CLAUSE) conflict = this.instantiate(ref, literals);
    this.propagator.ignored = NO_CLAUSE;
    statistics.vivifyAttempts++;
    statistics.vivifyAttemptedLiterals += literals.size;
    statistics.vivifyPropagations += statistics.propagations - propagations;

    if (conflict === NO_CLAUSE) return;
    this.cone.keepDecisions(literals, conflict);
    // Shared decisions are propagated once, but what they imply may be traced for every clause.
    statistics.ticks += this.cone.members.size >> 3;
    const isSubsumed =
      conflict !== ref &&
      literals.size === clauses.size(conflict) &&
      literals.size === this.cone.members.size;
    // A conflict leaves the last level half propagated.
    const level = trail.decisionLevel - 1;
    if (isSubsumed) this.removeSubsumed(conflict, ref);
    else if (literals.size < clauses.size(ref)) this.replace(ref, literals, conflict);
    else if (this.isRedundant(ref, conflict, literals)) this.remove(ref);
    if (level < trail.decisionLevel) trail.backtrack(level);
  }

  /**
   * A learned clause is of little use if other clauses propagate its last literal anyway. A clause of the formula
   * can go if the rest of the formula implies it, which makes its variables easier to eliminate.
   */
  private isRedundant(ref: i32, conflict: i32, literals: IntStack): boolean {
    if (this.clauses.isLearned(ref)) return this.trail.implies(conflict, literals.get(literals.size - 1));
    return conflict !== ref && !this.clauses.isLearned(conflict) && !this.cone.restsOnLearned();
  }

  private isSatisfiedAtRoot(literals: IntStack): boolean {
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      if (this.trail.isTrue(literal) && this.trail.level(variableOf(literal)) === 0) return true;
    }
    return false;
  }

  /** If the clause is the reason of a literal, backtracks below that: it must have no part in its own test. */
  private undoImplication(ref: i32): void {
    for (let index = 0; index < 2; index++) {
      const literal = this.clauses.literal(ref, index);
      if (this.trail.implies(ref, literal)) this.trail.backtrack(this.trail.level(variableOf(literal)) - 1);
    }
  }

  /** Returns a conflict, the reason of a literal found true, or NO_CLAUSE. */
  private falsify(literals: IntStack): i32 {
    const trail = this.trail;
    let level = 0;
    let conflict = NO_CLAUSE;
    for (let index = 0; index < literals.size && conflict === NO_CLAUSE; index++) {
      const literal = literals.get(index);
      if (trail.isAssigned(variableOf(literal)) && trail.level(variableOf(literal)) <= level) {
        if (trail.isTrue(literal)) conflict = trail.reason(variableOf(literal));
        continue;
      }
      level++;
      if (level <= trail.decisionLevel && trail.literals[trail.start(level)] === negated(literal)) continue;
      trail.backtrack(level - 1);
      conflict = this.propagator.tryDecision(negated(literal));
      if (conflict === NO_CLAUSE) this.advanceTrueLiteral(literals, index + 1);
    }
    trail.backtrack(level);
    return conflict;
  }

  /** Once a later literal is true, the decisions before its turn would be wasted. So it comes next. */
  private advanceTrueLiteral(literals: IntStack, next: i32): void {
    this.statistics.ticks += (literals.size - next) >> 4;
    for (let index = next; index < literals.size; index++) {
      const literal = literals.get(index);
      if (!this.trail.isTrue(literal)) continue;
      literals.set(index, literals.get(next));
      literals.set(next, literal);
      return;
    }
  }

  /**
   * Called with all literals false. If propagation falsified some, it returns the clause itself. Otherwise
   * it makes the last literal true, with the clause as its reason, and returns the conflict or NO_CLAUSE.
   */
  private instantiate(ref: i32, literals: IntStack): i32 {
    const trail = this.trail;
    if (trail.decisionLevel < literals.size) return ref;
    const last = literals.get(literals.size - 1);
    trail.backtrack(literals.size - 1);
    const conflict = this.propagator.tryDecision(last);
    if (conflict === NO_CLAUSE) trail.backtrack(literals.size - 1);
    else trail.setReason(variableOf(last), ref);
    return conflict;
  }

  private removeSubsumed(subset: i32, ref: i32): void {
    const clauses = this.clauses;
    this.statistics.subsumedClauses++;
    clauses.setGlue(subset, smaller(clauses.glue(subset), clauses.glue(ref)));
    this.remove(ref);
  }

  private replace(ref: i32, literals: IntStack, conflict: i32): void {
    const trail = this.trail;
    const size = literals.size;
    this.statistics.vivifiedClauses++;
    this.statistics.vivifiedLiterals += this.clauses.size(ref) - size;
    const id = this.proof.derive(literals, conflict, Origin.vivified);
    if (size === 1) {
      trail.backtrack(0);
      trail.assignUnit(literals.get(0), id);
    } else {
      // The two literals that were assigned last become the watches, so backtrack until both are unassigned.
      literals.reverse();
      const level = smaller(
        trail.level(variableOf(literals.get(0))),
        trail.level(variableOf(literals.get(1))),
      );
      trail.backtrack(level - 1);
      if (ASSERTING)
        invariant(
          !trail.isFalse(literals.get(0)) && !trail.isFalse(literals.get(1)),
          "the new watches are not false",
        );
      this.watches.attach(this.clauses.allocateShortened(literals, id, ref));
    }
    this.remove(ref);
  }

  private remove(ref: i32): void {
    this.statistics.ticks += this.watches.detach(ref);
    this.proof.delete(ref);
  }
}
