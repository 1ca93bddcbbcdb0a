// Checks an LRAT or LSR proof one step at a time, and never searches. Its caller gives it slots for ids and codes for
// literals, and need not be trusted with either: a wrong one only costs a refusal.
//
// Invariant: every model of the formula becomes a model of the live clauses by changing only pivots. Those are the
// first variable of a RAT step, and each variable that the witness of an SR step maps. Deleting a clause keeps the
// invariant, and `add` takes only lemmas that keep it. So does a clause of the formula that names no pivot. So no
// model of the formula holds assumptions that name no pivot and falsify a live clause.
//
// `npm run verify` proves this of the very source in this folder. docs/certified.md has the subset of
// TypeScript that it must keep to.

import { Assignment, CONFLICT, MAX_TIME } from "./assignment.js";
import { VariableNames } from "./names.js";
import { Occurrences } from "./occurrences.js";
import {
  ACCEPTED,
  MALFORMED,
  MISSED_CANDIDATES,
  MISSED_IMAGE,
  NO_CANDIDATE,
  NO_CONFLICT,
  NO_CONFLICT_FOR_CANDIDATE,
  NO_CONFLICT_FOR_IMAGE,
  NOT_LIVE,
  NOT_UNIT,
  RAT,
} from "./outcomes.js";
import { ClauseStore } from "./store.js";
import { Substitution, TRUE } from "./substitution.js";

/** Twice as many codes still fit a word. */
const MAX_INDICES = 0x3fffffff;

/** A refusal leaves the live clauses as they were, but for the formula's clauses before the fault. */
export class ProofChecker {
  readonly #store = new ClauseStore();
  readonly #assignment = new Assignment();
  readonly #names = new VariableNames();
  readonly #witness = new Substitution();
  readonly #occurrences = new Occurrences();
  /** Where the hint or the literal stands that the last refusal was about. */
  faultAt = 0;
  /** The open literals of that hint, the number of missed candidates, or the slot of a clause whose image is missed. */
  faultCount = 0;

  /** Makes room for the slots below `words`, and for the codes of the variables' indices below `indices`. */
  reserve(words: number, indices: number): number {
    if (indices > MAX_INDICES) return MALFORMED;
    this.#store.reserve(words, 2 * indices);
    this.#assignment.reserve(2 * indices);
    this.#names.reserve(indices);
    this.#occurrences.drop();
    return ACCEPTED;
  }

  /** Takes in clauses of the formula, each closed by 0. `codes` has each literal's code, and a slot for each 0. */
  addInputs(literals: Int32Array, codes: Int32Array): number {
    if (literals.length !== codes.length || literals.length >= MAX_TIME) return MALFORMED;
    let start = 0;
    for (let at = 0; at < literals.length; at++) {
      if (literals[at] !== 0) {
        const outcome = this.#names.bind(codes[at], literals[at]);
        if (outcome !== ACCEPTED) return this.#refuse(outcome, at, 0);
      } else if (this.#beginStep(codes, start, at, at) && this.#keep(codes[at])) start = at + 1;
      else return MALFORMED;
    }
    return ACCEPTED;
  }

  /**
   * Makes a lemma live at the slot. In `steps`, its codes run from `start` to `stop`, and its hints from `hints` to `end`.
   * Any words between are a witness: its length, and then pairs of a code and its image. A hint is a slot, complemented
   * if it opens the group of hints for that clause. Unless `checks`, another checker must check the step.
   */
  add(
    slot: number,
    steps: Int32Array,
    start: number,
    stop: number,
    hints: number,
    end: number,
    checks: boolean,
  ): number {
    if (start < 0 || stop < start || hints < stop || end < hints || end > steps.length || end >= MAX_TIME)
      return MALFORMED;
    if (!this.#beginStep(steps, start, stop, end)) return MALFORMED;
    const outcome = checks ? this.#check(slot, steps, start, stop, hints, end) : ACCEPTED;
    return outcome > RAT || this.#keep(slot) ? outcome : MALFORMED;
  }

  /** The store's word at this place, so that a refusal can show a clause. */
  wordAt(at: number): number {
    return at >= 0 && at < this.#store.words.length ? this.#store.words[at] : 0;
  }

  /** It does nothing unless a clause is live at the slot. */
  delete(slot: number): void {
    this.#store.remove(slot);
  }

  /** Accepts if no model of the formula holds all assumptions. `steps` has the codes of their negations, then hints. */
  refute(assumptions: Int32Array, steps: Int32Array): number {
    const outcome = this.#assume(assumptions, steps);
    if (outcome !== ACCEPTED) return outcome;
    return this.#propagate(steps, assumptions.length, steps.length) === CONFLICT ? ACCEPTED : NO_CONFLICT;
  }

  /**
   * Accepts if no model of the formula holds all assumptions and a literal of the constraint. `steps` has the codes of
   * the negated assumptions, then those of the constraint, and then hints that make each of its literals false.
   */
  refuteConstraint(assumptions: Int32Array, constraint: Int32Array, steps: Int32Array): number {
    const hints = assumptions.length + constraint.length;
    if (hints > steps.length) return MALFORMED;
    const assumed = this.#assume(assumptions, steps);
    if (assumed !== ACCEPTED) return assumed;
    const next = this.#propagate(steps, hints, steps.length);
    if (next === CONFLICT) return ACCEPTED;
    if (next < steps.length) return this.#refuseHints(steps, next, steps.length, NOT_LIVE, next);
    for (let index = 0; index < constraint.length; index++) {
      const at = assumptions.length + index;
      const outcome = this.#names.bind(steps[at], constraint[index]);
      if (outcome !== ACCEPTED) return this.#refuse(outcome, at, 0);
      if (!this.#assignment.isFalse(steps[at])) return this.#refuse(NO_CONFLICT, at, 0);
    }
    return ACCEPTED;
  }

  /** Begins a step in which the assumptions are true. `steps` begins with the codes of their negations. */
  #assume(assumptions: Int32Array, steps: Int32Array): number {
    if (steps.length < assumptions.length || steps.length >= MAX_TIME) return MALFORMED;
    for (let at = 0; at < assumptions.length; at++) {
      const outcome = this.#names.bind(steps[at], -assumptions[at]);
      if (outcome !== ACCEPTED) return this.#refuse(outcome, at, 0);
    }
    return this.#beginStep(steps, 0, assumptions.length, steps.length) ? ACCEPTED : MALFORMED;
  }

  #beginStep(steps: Int32Array, start: number, hints: number, end: number): boolean {
    this.#assignment.beginStep(hints - start, end - hints);
    return this.#assignment.falsifyClause(steps, start, hints);
  }

  #keep(slot: number): boolean {
    if (!this.#store.insert(slot, this.#assignment.clause, this.#assignment.size)) return false;
    this.#occurrences.add(this.#store.words, slot);
    return true;
  }

  #propagate(steps: Int32Array, start: number, end: number): number {
    if (this.#assignment.isTautology) return CONFLICT;
    return this.#assignment.propagate(this.#store.words, steps, start, end);
  }

  #check(slot: number, steps: Int32Array, start: number, stop: number, hints: number, end: number): number {
    if (hints === stop) return this.#justify(steps, hints, end);
    const groups = this.#propagate(steps, hints, end);
    if (groups === CONFLICT) return ACCEPTED;
    if (groups < end && steps[groups] >= 0) return this.#refuseHints(steps, groups, end, NO_CONFLICT, groups);
    return this.#checkSr(slot, steps, start, stop, hints, groups, end);
  }

  /** RUP: no model of the live clauses falsifies the lemma, so each of them is still a model. Or else RAT. */
  #justify(steps: Int32Array, start: number, end: number): number {
    const next = this.#propagate(steps, start, end);
    if (next === CONFLICT) return ACCEPTED;
    if (this.#assignment.size === 0 || (next < end && steps[next] >= 0))
      return this.#refuseHints(steps, next, end, NO_CONFLICT, end - 1);
    return this.#checkRat(this.#assignment.clause[0], steps, next, end);
  }

  /**
   * RAT. Take a model of the live clauses that falsifies the lemma, and flip the pivot to true.
   * That satisfies the lemma, and can only harm the candidates: the clauses with the negated
   * pivot. For each we show that the model satisfies one of its other literals.
   */
  #checkRat(pivot: number, steps: Int32Array, start: number, end: number): number {
    for (let at = start; at < end; at++) {
      if (steps[at] >= 0) continue;
      const candidate = ~steps[at];
      if (!this.#store.isLive(candidate)) return this.#refuse(NOT_LIVE, at, 0);
      if (!this.#store.holds(candidate, pivot ^ 1)) return this.#refuse(NO_CANDIDATE, at, 0);
      if (!this.#assignment.falsifyCandidate(this.#store.words, candidate, pivot ^ 1)) continue;
      const next = this.#assignment.propagate(this.#store.words, steps, at + 1, end);
      if (next !== CONFLICT) return this.#refuseHints(steps, next, end, NO_CONFLICT_FOR_CANDIDATE, at);
    }
    const missed = this.#store.countUnlisted(pivot ^ 1, steps, start, end);
    if (missed > 0) return this.#refuse(MISSED_CANDIDATES, end - 1, missed);
    this.#names.markPivot(pivot);
    return RAT;
  }

  /**
   * SR. Take a model of the live clauses that falsifies the lemma, and give each variable the value of its image. That
   * satisfies a clause if the model satisfies the clause's image. We show this of the lemma itself, and of each clause
   * that the witness changes. Either the step's assumptions make the image true, or a group of hints refutes its negation.
   */
  #checkSr(
    slot: number,
    steps: Int32Array,
    start: number,
    stop: number,
    hints: number,
    groups: number,
    end: number,
  ): number {
    const limit = this.#assignment.limit();
    if (this.#store.isLive(slot) || !this.#witness.load(steps, stop + 1, hints, limit)) return MALFORMED;
    if (!this.#occurrences.begin(this.#store.words, limit)) return MALFORMED;
    const covered = this.#checkCoverage(slot, steps, start, stop, groups, end);
    if (covered !== ACCEPTED) return covered;
    const refuted = this.#checkGroups(slot, steps, start, stop, groups, end);
    if (refuted !== ACCEPTED) return refuted;
    this.#markPivots();
    return RAT;
  }

  /** The lemma, and each clause that the witness changes, must have a group or a true image. */
  #checkCoverage(
    slot: number,
    steps: Int32Array,
    start: number,
    stop: number,
    groups: number,
    end: number,
  ): number {
    for (let at = groups; at < end; at++)
      if (steps[at] < 0 && !this.#occurrences.gather(~steps[at])) return this.#refuse(NOT_LIVE, at, 0);
    if (
      !this.#occurrences.isGathered(slot) &&
      !this.#assignment.holdsImage(steps, start, stop, this.#witness.shifts)
    )
      return this.#refuse(MISSED_IMAGE, end, slot);
    return this.#checkUngrouped(end);
  }

  /** The clauses with a group have been gathered, so those that follow have none. */
  #checkUngrouped(end: number): number {
    const grouped = this.#occurrences.count;
    if (!this.#gatherChanged()) return MALFORMED;
    const count = this.#occurrences.count;
    for (let index = grouped; index < count; index++) {
      const slot = this.#occurrences.gathered[index];
      if (!this.#store.isLive(slot)) continue;
      const stop = slot - this.#store.words[slot];
      if (!this.#assignment.holdsImage(this.#store.words, slot + 1, stop, this.#witness.shifts))
        return this.#refuse(MISSED_IMAGE, end, slot);
    }
    return ACCEPTED;
  }

  /** A literal that stays as it is, or becomes true, can harm no clause. */
  #gatherChanged(): boolean {
    const size = this.#witness.size;
    for (let index = 0; index < size; index++) {
      const code = this.#witness.changed[index];
      const shift = this.#witness.shifts[code];
      if (shift === 0 || code + shift === TRUE) continue;
      if (!this.#occurrences.gatherHolders(this.#store.words, code)) return false;
    }
    return true;
  }

  /** The lemma's own group is under the slot that it will have. */
  #checkGroups(
    slot: number,
    steps: Int32Array,
    start: number,
    stop: number,
    groups: number,
    end: number,
  ): number {
    for (let at = groups; at < end; at++) {
      if (steps[at] >= 0) continue;
      const other = ~steps[at];
      if (other !== slot && !this.#store.isLive(other)) return this.#refuse(NOT_LIVE, at, 0);
      if (!this.#falsifyImageOf(other, slot, steps, start, stop)) continue;
      const next = this.#assignment.propagate(this.#store.words, steps, at + 1, end);
      if (next !== CONFLICT) return this.#refuseHints(steps, next, end, NO_CONFLICT_FOR_IMAGE, at);
    }
    return ACCEPTED;
  }

  #falsifyImageOf(other: number, slot: number, steps: Int32Array, start: number, stop: number): boolean {
    if (other === slot) return this.#assignment.falsifyImage(steps, start, stop, this.#witness.shifts);
    const end = other - this.#store.words[other];
    return this.#assignment.falsifyImage(this.#store.words, other + 1, end, this.#witness.shifts);
  }

  #markPivots(): void {
    const size = this.#witness.size;
    for (let index = 0; index < size; index++) this.#names.markPivot(this.#witness.changed[index]);
  }

  /** Tells why propagation stopped at `next`. If it only ran out of hints, that is `outcome` at `at`. */
  #refuseHints(steps: Int32Array, next: number, end: number, outcome: number, at: number): number {
    if (next >= end || steps[next] < 0) return this.#refuse(outcome, at, 0);
    const fault = this.#store.isLive(steps[next]) ? NOT_UNIT : NOT_LIVE;
    return this.#refuse(fault, next, this.#assignment.openLiterals);
  }

  #refuse(outcome: number, at: number, count: number): number {
    this.faultAt = at;
    this.faultCount = count;
    return outcome;
  }
}
