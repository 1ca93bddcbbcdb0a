// Backward subsumption and strengthening (Eén and Biere), over the occurrence lists. A clause
// removes those that hold all its literals. From one that holds all but one, and that one negated,
// it removes the negated literal.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, smaller, toByte } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { IRREDUNDANT } from "../state/clauses.js";
import { NO_LITERAL, negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Occurrences } from "./occurrences.js";
import type { Prover } from "./prover.js";

const MAX_SIZE = 100;
/** A long clause passes every test of signatures, so each short one that shares a variable would read it. */
const MAX_SUBSUMED_SIZE = 1000;
const MAX_OCCURRENCES = 1000;
const CLAUSES_PER_STEP = 256;
const UNRELATED = -2;

export class Subsumer implements PerVariable {
  /** By literal: 1 if the subsuming clause holds it, -1 if it holds its negation. */
  private marks: Bytes = newBytes(0);
  private appliedUnits: i32 = 0;
  /** How many clauses the next unit has been applied to, counting its own list and then its negation's. */
  private nextOccurrence: i32 = 0;
  /**
   * Long clauses with a false literal. They wait until all units are applied, since a chain of units would
   * otherwise have such a clause copied once for each literal that it loses.
   */
  private readonly postponed: IntStack = new IntStack();
  /** The listed clauses from this index on are new, and have not yet been tried as subsuming clauses. */
  private nextMember: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly occurrences: Occurrences,
    private readonly prover: Prover,
    private readonly isOn: boolean,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.marks = fittedBytes(this.marks, 2 * variables);
  }

  /** To be called once the lists have begun, and followed by `catchUp` until there is nothing left. */
  begin(): void {
    if (ASSERTING)
      invariant(
        this.postponed.size === 0 && this.nextOccurrence === 0,
        "the last pass applied all its units",
      );
    this.appliedUnits = this.trail.size;
  }

  /** Does one step of building the lists, applying new units or subsuming. Returns false if none is left. */
  catchUp(): boolean {
    const occurrences = this.occurrences;
    if (!occurrences.isReady()) {
      occurrences.build();
      this.nextMember = occurrences.members.size;
    } else if (this.appliedUnits < this.trail.size) this.applyUnit(this.trail.literals[this.appliedUnits]);
    else if (this.postponed.size > 0) this.strengthenByUnits(this.postponed.pop());
    else if (this.isOn && this.nextMember < occurrences.members.size)
      this.subsumeWith(occurrences.members.get(this.nextMember++));
    else return false;
    return true;
  }

  /** Concludes the prover's lemma, lists it, and deletes the listed clause that it replaces. */
  replaceWithLemma(ref: i32, origin: Origin): void {
    this.occurrences.add(this.prover.conclude(origin, IRREDUNDANT));
    if (!this.proof.isRefuted) this.remove(ref);
  }

  /**
   * Subsumes and strengthens listed clauses with this one, which may be learned. It stops at a new unit,
   * because that has to be applied to the lists first.
   */
  subsumeWith(ref: i32): void {
    const occurrences = this.occurrences;
    this.statistics.ticks++;
    if (this.clauses.isGarbage(ref) || this.clauses.size(ref) > MAX_SIZE) return;
    const rarest = this.rarestLiteral(ref);
    if (occurrences.frequency(variableOf(rarest)) > MAX_OCCURRENCES) return;

    const signature = occurrences.signature(ref);
    const units = this.trail.size;
    if (ASSERTING) invariant(this.appliedUnits === units, "all units are applied before subsumption");
    this.mark(ref, 1);
    for (let sign = 0; sign < 2; sign++) {
      const literal = rarest ^ sign;
      const length = occurrences.length(literal);
      this.statistics.ticks += 1 + (length >> 3);
      for (let index = 0; index < length && this.trail.size === units; index++) {
        if ((signature & ~occurrences.tag(literal, index)) === 0)
          this.compare(ref, occurrences.clause(literal, index));
      }
    }
    this.mark(ref, 0);
  }

  /** One step of deleting the clauses that hold the unit, and strengthening those that hold its negation. */
  private applyUnit(unit: i32): void {
    const occurrences = this.occurrences;
    const satisfied = occurrences.length(unit);
    const all = satisfied + occurrences.length(negated(unit));
    const end = smaller(this.nextOccurrence + CLAUSES_PER_STEP, all);
    for (let index = this.nextOccurrence; index < end && !this.proof.isRefuted; index++) {
      const ref =
        index < satisfied
          ? occurrences.clause(unit, index)
          : occurrences.clause(negated(unit), index - satisfied);
      this.statistics.ticks++;
      if (this.clauses.isGarbage(ref)) continue;
      if (index < satisfied) this.remove(ref);
      else if (this.clauses.size(ref) > MAX_SIZE) this.postponed.push(ref);
      else this.strengthenByUnits(ref);
    }
    this.nextOccurrence = end < all ? end : 0;
    if (end === all) this.appliedUnits++;
  }

  /** The prover leaves out every literal that is false at the root. */
  private strengthenByUnits(ref: i32): void {
    if (this.clauses.isGarbage(ref)) return;
    this.statistics.strengthenedLiterals++;
    this.strengthen(ref, NO_LITERAL, Origin.strengthened);
  }

  private compare(ref: i32, other: i32): void {
    const clauses = this.clauses;
    this.statistics.ticks++;
    if (other === ref || clauses.isGarbage(other) || clauses.size(other) > MAX_SUBSUMED_SIZE) return;
    const clash = this.matchMarks(other, clauses.size(ref));
    if (clash === UNRELATED) return;
    if (clash !== NO_LITERAL) {
      this.statistics.selfSubsumedClauses++;
      this.prover.cite(ref);
      this.strengthen(other, clash, Origin.selfSubsumed);
      return;
    }
    this.statistics.subsumedClauses++;
    this.remove(other);
    if (!clauses.isLearned(ref)) return;
    // A learned clause that replaces an irredundant one becomes irredundant, so that reduction keeps it.
    clauses.setGlue(ref, IRREDUNDANT);
    this.occurrences.add(ref);
  }

  /**
   * NO_LITERAL if the clause holds all marked literals. If it holds all but one, and that one negated, the
   * negated literal. Otherwise UNRELATED.
   */
  private matchMarks(ref: i32, marked: i32): i32 {
    let clash = NO_LITERAL;
    let missing = marked;
    for (let left = this.clauses.size(ref); left >= missing && missing > 0; left--) {
      const literal = this.clauses.literal(ref, left - 1);
      if (this.marks[literal] === 0) continue;
      missing--;
      if (this.marks[literal] > 0) continue;
      if (clash !== NO_LITERAL) return UNRELATED;
      clash = literal;
    }
    return missing === 0 ? clash : UNRELATED;
  }

  private strengthen(ref: i32, literal: i32, origin: Origin): void {
    this.prover.cite(ref);
    this.prover.includeAllBut(ref, literal);
    this.replaceWithLemma(ref, origin);
  }

  private remove(ref: i32): void {
    this.occurrences.remove(ref);
    this.proof.delete(ref);
  }

  private rarestLiteral(ref: i32): i32 {
    const occurrences = this.occurrences;
    let rarest = this.clauses.literal(ref, 0);
    for (let index = 1, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (occurrences.frequency(variableOf(literal)) < occurrences.frequency(variableOf(rarest)))
        rarest = literal;
    }
    return rarest;
  }

  private mark(ref: i32, mark: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (ASSERTING) invariant(this.marks[literal] === 1 - mark, "marks are set and cleared in turn");
      this.marks[literal] = toByte(mark);
      this.marks[negated(literal)] = toByte(-mark);
    }
  }
}
