// Unit propagation among the clauses near a lemma, which passes over frequent literals and long clauses.
//
// If many lemmas share a literal, full propagation visits all their clauses in each check, and so takes quadratic
// time. Yet such a lemma usually follows from a few clauses around its other literals. This search may miss a conflict,
// so full propagation follows if it finds none.
//
// It works only on credit, which is a share of the effort that full propagation has wasted. So it costs nothing on
// a proof that does not need it. Effort is counted, never timed, so the hints are the same in each run.

import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, quotient, smaller } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE, State } from "./clauses.js";
import { NO_LITERAL, negated } from "./literal.js";
import { LiteralSet } from "./literal-set.js";
import { Occurrences } from "./occurrences.js";
import type { Trail } from "./trail.js";

/** Full propagation is wasteful if it visits more watches than this for each literal and hint of the step. */
const WASTEFUL_VISITS = 128;
const VISITS_PER_CREDIT = 16;
const MIN_REACH = 128;
/** No single list or clause may take more than a quarter of the reach. */
const REACH_PER_LIST = 4;

export class Neighbourhood {
  private readonly occurrences: Occurrences;
  /** By literal: how many live clauses hold it, while they are listed. */
  private counts: Ints = newInts(0);
  private isListing: boolean = false;
  /** The negations of the open literals that the search has met. A clause with one of them may imply it. */
  private readonly wanted: LiteralSet = new LiteralSet();
  /** How many literals all searches may still read. It pays for the occurrence lists first. */
  private credit: i32 = 0;
  /** How many literals one search may read, and how many the latest one has read. */
  private reach: i32 = MIN_REACH;
  private effort: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
  ) {
    this.occurrences = new Occurrences(clauses);
  }

  grow(variables: i32): void {
    this.counts = fittedInts(this.counts, 2 * variables);
    this.wanted.grow(variables);
  }

  /** Tells of a new clause. */
  add(ref: i32): void {
    if (!this.isListing) return;
    this.occurrences.add(ref);
    this.count(ref, 1);
  }

  /** Tells of a deleted clause. */
  remove(ref: i32): void {
    if (this.isListing) this.count(ref, -1);
  }

  /** To be called when clauses have moved. */
  forgetOccurrences(): void {
    if (this.isListing) this.counts.fill(0);
    this.isListing = false;
    this.occurrences.clear();
    this.credit = 0;
  }

  hasCredit(): boolean {
    return this.isListing && this.credit > 0;
  }

  isFrequent(literal: i32): boolean {
    return this.counts[literal] > quotient(this.reach, REACH_PER_LIST);
  }

  /**
   * Tells of a full propagation, for a step of so many literals and hints. Returns whether it was wasteful. If a search
   * has missed that step, the next ones reach further.
   */
  noteFullPropagation(visits: i32, stepSize: i32, wasMissed: boolean): boolean {
    if (quotient(visits, WASTEFUL_VISITS) <= stepSize) return false;
    const earned = quotient(visits, VISITS_PER_CREDIT);
    if (wasMissed && this.reach < earned) this.reach *= 2;
    this.credit = smaller(this.credit + earned, this.clauses.end);
    if (!this.isListing && this.credit === this.clauses.end) {
      this.listOccurrences();
      this.credit = earned;
    }
    return true;
  }

  /** Propagates the literals from this position on. Returns a falsified clause or NO_CLAUSE. */
  propagate(start: i32): i32 {
    if (ASSERTING) invariant(this.isListing, "the neighbourhood is searched only once it is listed");
    const trail = this.trail;
    const wanted = this.wanted.literals;
    let conflict = NO_CLAUSE;
    this.effort = 0;
    for (let position = start, next = 0; conflict === NO_CLAUSE && this.effort < this.reach; ) {
      if (position < trail.size) conflict = this.visit(negated(trail.literals[position++]));
      else if (next < wanted.size) conflict = this.visit(wanted.get(next++));
      else break;
    }
    this.wanted.truncate(0);
    this.credit -= this.effort;
    return conflict;
  }

  private visit(literal: i32): i32 {
    if (this.trail.isTrue(literal) || this.isFrequent(literal)) return NO_CLAUSE;
    const refs = this.occurrences.of(literal);
    if (ASSERTING) invariant(refs.size === this.counts[literal], "a literal's count is that of its list");
    this.effort += refs.size;
    for (let index = 0; index < refs.size && this.effort < this.reach; index++) {
      const ref = refs.get(index);
      if (this.clauses.size(ref) > quotient(this.reach, REACH_PER_LIST)) continue;
      if (this.propagateClause(ref)) return ref;
    }
    return NO_CLAUSE;
  }

  /** Returns whether the clause is falsified. */
  private propagateClause(ref: i32): boolean {
    const clauses = this.clauses;
    const trail = this.trail;
    const size = clauses.size(ref);
    let open = NO_LITERAL;
    let openCount = 0;
    this.effort += size;
    for (let index = 0; index < size; index++) {
      const literal = clauses.literal(ref, index);
      if (trail.isTrue(literal)) return false;
      if (trail.isFalse(literal)) continue;
      open = literal;
      openCount++;
    }
    if (openCount === 1) trail.assign(open, ref);
    for (let index = 0; openCount > 1 && index < size; index++) {
      const literal = clauses.literal(ref, index);
      if (!trail.isFalse(literal)) this.wanted.add(negated(literal));
    }
    return openCount === 0;
  }

  private listOccurrences(): void {
    const clauses = this.clauses;
    this.isListing = true;
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.state(ref) !== State.Garbage) this.add(ref);
    }
  }

  private count(ref: i32, change: i32): void {
    for (let index = 0; index < this.clauses.size(ref); index++)
      this.counts[this.clauses.literal(ref, index)] += change;
  }
}
