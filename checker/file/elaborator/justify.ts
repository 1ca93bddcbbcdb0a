// Finds the hints for one lemma, as RUP or else as RAT, and marks the clauses that they cite.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE } from "./clauses.js";
import type { Core } from "./core.js";
import { negated, variableOf } from "./literal.js";
import type { LiteralSet } from "./literal-set.js";
import type { Propagator } from "./propagate.js";
import type { Steps } from "./steps.js";
import type { Trail } from "./trail.js";

/** What `justify` returns, other than the id of a candidate that keeps the lemma from being RAT. */
export const JUSTIFIED = 0;
export const NOT_RUP = -1;

export class Justifier {
  private readonly hints: IntStack = new IntStack();
  private readonly candidates: Sorter = new Sorter();
  /** By variable: whether `collectHints` has reached it. */
  private isSeen: Bytes = newBytes(0);
  private readonly seen: IntStack = new IntStack();
  /** The stack of the depth-first search: clauses, each with the offset of its next literal. */
  private readonly path: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly propagator: Propagator,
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
    let outcome = this.isRup(lemma) ? JUSTIFIED : NOT_RUP;
    for (let index = 0; allowsRat && outcome !== JUSTIFIED && index < literals.size; index++) {
      const pivot = literals.get(index);
      const result = this.checkRat(lemma, pivot);
      if (index === 0 || result === JUSTIFIED) outcome = result;
      literals.set(index, literals.get(0));
      literals.set(0, pivot);
    }
    if (outcome === JUSTIFIED) this.steps.write(id, literals, this.hints);
    return outcome;
  }

  /** Returns JUSTIFIED, or the id of a candidate whose resolvent is not RUP. */
  private checkRat(lemma: LiteralSet, pivot: i32): i32 {
    if (ASSERTING)
      invariant(
        !lemma.isTautology && !this.trail.isTrue(pivot),
        "RAT is tried only on a lemma that is not RUP",
      );
    const clauses = this.clauses;
    // The resolvent with the pivot's reason is no stronger than the lemma, which is not RUP.
    if (this.trail.isFalse(pivot)) return clauses.id(this.trail.reason(pivot));
    const size = lemma.literals.size;
    this.hints.clear();
    this.core.collectOccurrences(negated(pivot), this.candidates);
    this.candidates.sort();
    for (let rank = 0; rank < this.candidates.size; rank++) {
      const candidate = this.candidates.item(rank);
      for (let index = 0; index < clauses.size(candidate); index++) {
        const literal = clauses.literal(candidate, index);
        if (literal !== negated(pivot)) lemma.add(literal);
      }
      this.hints.push(-clauses.id(candidate));
      const isImplied = this.isRup(lemma);
      lemma.truncate(size);
      if (!isImplied) return clauses.id(candidate);
    }
    return JUSTIFIED;
  }

  /** If the clause is RUP, its hints are appended to `hints`. */
  private isRup(clause: LiteralSet): boolean {
    if (clause.isTautology) return true;
    const trail = this.trail;
    const literals = clause.literals;
    const rootSize = trail.size;
    if (ASSERTING)
      invariant(this.seen.size === 0 && this.path.size === 0, "the last check left no variable seen");
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      if (trail.isTrue(literal)) {
        trail.backtrack(rootSize);
        this.hints.push(this.steps.citeUnit(literal));
        return true;
      }
      if (!trail.isFalse(literal)) trail.assign(negated(literal), NO_CLAUSE);
    }
    const conflict = this.propagator.propagate(rootSize);
    if (conflict !== NO_CLAUSE) {
      for (let index = 0; index < literals.size; index++) this.markSeen(literals.get(index));
      this.collectHints(conflict, rootSize);
      while (this.seen.size > 0) this.isSeen[this.seen.pop()] = 0;
    }
    trail.backtrack(rootSize);
    return conflict !== NO_CLAUSE;
  }

  // @inline
  private markSeen(literal: i32): void {
    this.isSeen[variableOf(literal)] = 1;
    this.seen.push(variableOf(literal));
  }

  /** Cites the reasons behind the conflict in post-order, so that each is unit when its turn comes. */
  private collectHints(conflict: i32, rootSize: i32): void {
    const arena = this.clauses.words;
    const isSeen = this.isSeen;
    const path = this.path;
    let ref = conflict;
    let at = ref + LITERALS;
    while (true) {
      const end = this.clauses.next(ref);
      while (at < end && isSeen[variableOf(arena[at])] !== 0) at++;
      if (at === end) {
        this.hints.push(this.steps.cite(ref));
        if (path.size === 0) return;
        at = path.pop();
        ref = path.pop();
        continue;
      }
      const literal = arena[at++];
      if (ASSERTING)
        invariant(this.trail.isFalse(literal), "a conflict and its reasons rest on false literals");
      this.markSeen(literal);
      if (this.trail.position(literal) < rootSize) this.hints.push(this.steps.citeUnit(literal));
      else {
        path.push(ref);
        path.push(at);
        ref = this.trail.reason(literal);
        if (ASSERTING) invariant(ref !== NO_CLAUSE, "only the lemma's own literals lack a reason");
        at = ref + LITERALS;
      }
    }
  }
}
