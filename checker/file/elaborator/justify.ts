// Finds the hints for one lemma, as RUP or else as RAT, and marks the clauses that they cite.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, toByte } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE } from "./clauses.js";
import type { Core } from "./core.js";
import { negated, variableOf } from "./literal.js";
import type { LiteralSet } from "./literal-set.js";
import type { Neighbourhood } from "./neighbourhood.js";
import type { Propagator } from "./propagate.js";
import type { Steps } from "./steps.js";
import type { Trail } from "./trail.js";

/** What `justify` returns, other than the id of a candidate that keeps the lemma from being RAT. */
export const JUSTIFIED = 0;
export const NOT_RUP = -1;

/** Which clauses a check propagates. */
enum Scope {
  Nearby,
  All,
}

export class Justifier {
  private readonly hints: IntStack = new IntStack();
  private readonly candidates: Sorter = new Sorter();
  /** By variable: whether the conflict rests on it. */
  private isSeen: Bytes = newBytes(0);
  private readonly seenAtRoot: IntStack = new IntStack();
  /** The conflict and the reasons behind it, latest first. */
  private readonly chain: IntStack = new IntStack();
  /** Whether the latest wasteful propagation found no conflict, as it does for a RAT lemma. */
  private hasWastedOnRat: boolean = false;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly propagator: Propagator,
    private readonly neighbourhood: Neighbourhood,
    private readonly core: Core,
    private readonly steps: Steps,
  ) {}

  grow(variables: i32): void {
    this.isSeen = fittedBytes(this.isSeen, variables);
  }

  /** Like drat-trim, it tries the other pivots if the first fails. The one that works is moved to the front. */
  justify(id: i32, lemma: LiteralSet, allowsRat: boolean): i32 {
    const literals = lemma.literals;
    this.hints.clear();
    let outcome =
      (allowsRat && this.holdsNearby(lemma)) || this.isRup(lemma, Scope.All) ? JUSTIFIED : NOT_RUP;
    for (let index = 0; allowsRat && outcome !== JUSTIFIED && index < literals.size; index++) {
      const pivot = literals.get(index);
      const result = this.checkRat(lemma, pivot, Scope.All);
      if (index === 0 || result === JUSTIFIED) outcome = result;
      literals.set(index, literals.get(0));
      literals.set(0, pivot);
    }
    if (outcome === JUSTIFIED) this.steps.write(id, literals, this.hints);
    return outcome;
  }

  /** Only full propagation shows that a lemma is not RUP. Where that has been wasteful, RAT is tried without it. */
  expectsRat(): boolean {
    return this.hasWastedOnRat && this.neighbourhood.hasCredit();
  }

  private holdsNearby(lemma: LiteralSet): boolean {
    if (!this.expectsRat()) return false;
    if (this.isRup(lemma, Scope.Nearby)) return true;
    const pivot = lemma.literals.get(0);
    if (this.neighbourhood.isFrequent(negated(pivot))) return false;
    if (this.checkRat(lemma, pivot, Scope.Nearby) === JUSTIFIED) return true;
    this.hints.clear();
    return false;
  }

  /** Returns JUSTIFIED, or the id of a candidate whose resolvent is not RUP. */
  private checkRat(lemma: LiteralSet, pivot: i32, scope: Scope): i32 {
    if (ASSERTING) invariant(!lemma.isTautology && !this.trail.isTrue(pivot), "RAT is tried only after RUP");
    const clauses = this.clauses;
    // The resolvent with the pivot's reason is no stronger than the lemma, which is not RUP.
    if (this.trail.isFalse(pivot)) return clauses.id(this.trail.reason(pivot));
    const size = lemma.literals.size;
    this.hints.clear();
    this.candidates.clear();
    this.core.collectOccurrences(negated(pivot), this.candidates);
    this.candidates.sort();
    for (let rank = 0; rank < this.candidates.size; rank++) {
      const candidate = this.candidates.item(rank);
      for (let index = 0; index < clauses.size(candidate); index++) {
        const literal = clauses.literal(candidate, index);
        if (literal !== negated(pivot)) lemma.add(literal);
      }
      this.hints.push(-clauses.id(candidate));
      const isImplied = this.isRup(lemma, scope);
      lemma.truncate(size);
      if (!isImplied) return clauses.id(candidate);
    }
    return JUSTIFIED;
  }

  /** If the clause is RUP, its hints are appended to `hints`. */
  private isRup(clause: LiteralSet, scope: Scope): boolean {
    if (clause.isTautology) return true;
    const trail = this.trail;
    const literals = clause.literals;
    const rootSize = trail.size;
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      if (trail.isTrue(literal)) {
        trail.backtrack(rootSize);
        this.hints.push(this.steps.citeUnit(literal));
        return true;
      }
      if (!trail.isFalse(literal)) trail.assign(negated(literal), NO_CLAUSE);
    }
    const firstImplied = trail.size;
    const firstHint = this.hints.size;
    const looksNearby = this.neighbourhood.hasCredit();
    let conflict = looksNearby ? this.neighbourhood.propagate(rootSize) : NO_CLAUSE;
    const looksEverywhere = conflict === NO_CLAUSE && scope === Scope.All;
    if (looksEverywhere) {
      // What the neighbourhood implied would come before the core, and so mark more clauses.
      trail.backtrack(firstImplied);
      conflict = this.propagator.propagate(rootSize);
    }
    if (conflict !== NO_CLAUSE) {
      // The clause's own literals need no unit, even if they are false at the root.
      this.setSeen(literals, 1);
      this.traceConflict(conflict, rootSize, firstImplied);
      this.setSeen(literals, 0);
      this.citeTrace();
    }
    trail.backtrack(rootSize);
    if (looksEverywhere) {
      const stepSize = literals.size + this.hints.size - firstHint;
      const wasWasteful = this.neighbourhood.noteFullPropagation(
        this.propagator.visits,
        stepSize,
        looksNearby,
      );
      if (wasWasteful) this.hasWastedOnRat = conflict === NO_CLAUSE;
    }
    return conflict !== NO_CLAUSE;
  }

  private setSeen(literals: IntStack, isSeen: i32): void {
    for (let index = 0; index < literals.size; index++)
      this.isSeen[variableOf(literals.get(index))] = toByte(isSeen);
  }

  /** Walks the trail back, as conflict analysis does. That mispredicts fewer branches than following the reasons. */
  private traceConflict(conflict: i32, rootSize: i32, firstImplied: i32): void {
    const trail = this.trail;
    const assigned = trail.literals;
    const isSeen = this.isSeen;
    this.seeClause(conflict, rootSize);
    for (let position = trail.size - 1; position >= firstImplied; position--) {
      const literal = assigned[position];
      if (isSeen[variableOf(literal)] === 0) continue;
      this.seeClause(trail.reason(literal), rootSize);
      isSeen[variableOf(literal)] = 0;
    }
  }

  // @inline
  private seeClause(ref: i32, rootSize: i32): void {
    if (ASSERTING) invariant(ref !== NO_CLAUSE, "only the lemma's own literals lack a reason");
    const arena = this.clauses.words;
    const isSeen = this.isSeen;
    this.chain.push(ref);
    for (let at = ref + LITERALS, end = this.clauses.next(ref); at < end; at++) {
      const literal = arena[at];
      if (this.trail.position(literal) < rootSize && isSeen[variableOf(literal)] === 0)
        this.seenAtRoot.push(literal);
      isSeen[variableOf(literal)] = 1;
    }
  }

  /** The units come first and the conflict last, so that each hint is unit when its turn comes. */
  private citeTrace(): void {
    const seenAtRoot = this.seenAtRoot;
    for (let index = 0; index < seenAtRoot.size; index++)
      this.hints.push(this.steps.citeUnit(seenAtRoot.get(index)));
    this.setSeen(seenAtRoot, 0);
    seenAtRoot.clear();
    while (this.chain.size > 0) this.hints.push(this.steps.cite(this.chain.pop()));
  }
}
