// Finds the hints for one lemma, as RUP or else as RAT, and adds what they cite to the core.

import { IntStack } from "../../../wasm/int-stack.js";
import { Sorter } from "../../../wasm/sorter.js";
import type { Bytes } from "../../../wasm/target.js";
import { fittedBytes, newBytes } from "../../../wasm/target.js";
import type { Assignment } from "./assignment.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE } from "./clauses.js";
import type { Core } from "./core.js";
import { negated, variableOf } from "./literal.js";
import type { LiteralSet } from "./literal-set.js";
import type { Propagator } from "./propagate.js";
import type { Steps } from "./steps.js";

/** What `justify` returns, other than the id of a candidate that keeps the lemma from being RAT. */
export const JUSTIFIED = 0;
export const NOT_RUP = -1;

export class Justifier {
  private readonly hints: IntStack = new IntStack();
  private readonly candidates: IntStack = new IntStack();
  private readonly byId: Sorter = new Sorter();
  /** By variable: whether the walk from the conflict has met it. */
  private isMet: Bytes = newBytes(0);
  private readonly met: IntStack = new IntStack();
  /** The clauses under way, each with the offset of its next literal. */
  private readonly path: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly assignment: Assignment,
    private readonly propagator: Propagator,
    private readonly core: Core,
    private readonly steps: Steps,
  ) {}

  grow(variables: i32): void {
    this.isMet = fittedBytes(this.isMet, variables);
  }

  /** Like drat-trim, it tries the other pivots if the first fails. The one that works is moved to the front. */
  justify(id: i32, lemma: LiteralSet, allowsRat: boolean): i32 {
    const literals = lemma.literals;
    this.hints.clear();
    let outcome = this.isRup(lemma) ? JUSTIFIED : NOT_RUP;
    for (let index = 0; allowsRat && outcome !== JUSTIFIED && index < literals.size; index++) {
      const pivot = literals.get(index);
      const obstacle = this.obstacleToRat(lemma, pivot);
      if (index === 0 || obstacle === JUSTIFIED) outcome = obstacle;
      literals.set(index, literals.get(0));
      literals.set(0, pivot);
    }
    if (outcome === JUSTIFIED) this.steps.write(id, literals, this.hints);
    return outcome;
  }

  private obstacleToRat(lemma: LiteralSet, pivot: i32): i32 {
    const clauses = this.clauses;
    // The resolvent with the pivot's reason is no stronger than the lemma, which is not RUP.
    if (this.assignment.isFalse(pivot)) return clauses.id(this.assignment.reason(pivot));
    const size = lemma.literals.size;
    this.hints.clear();
    this.findCandidates(negated(pivot));
    for (let rank = 0; rank < this.byId.size; rank++) {
      const candidate = this.byId.item(rank);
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

  private findCandidates(literal: i32): void {
    const candidates = this.candidates;
    this.core.collectHolders(literal, candidates);
    this.byId.clear();
    for (let index = 0; index < candidates.size; index++) {
      this.byId.add(this.clauses.id(candidates.get(index)), candidates.get(index));
    }
    this.byId.sort();
  }

  /** Appends the hints if it is. */
  private isRup(clause: LiteralSet): boolean {
    if (clause.isTautology) return true;
    const assignment = this.assignment;
    const literals = clause.literals;
    const rootSize = assignment.size;
    for (let index = 0; index < literals.size; index++) {
      const literal = literals.get(index);
      if (assignment.isTrue(literal)) {
        assignment.backtrack(rootSize);
        this.hints.push(this.steps.citeUnit(literal));
        return true;
      }
      if (!assignment.isFalse(literal)) assignment.assign(negated(literal), NO_CLAUSE);
    }
    const conflict = this.propagator.propagate(rootSize);
    if (conflict !== NO_CLAUSE) {
      for (let index = 0; index < literals.size; index++) this.meet(literals.get(index));
      this.walk(conflict, rootSize);
      while (this.met.size > 0) this.isMet[this.met.pop()] = 0;
    }
    assignment.backtrack(rootSize);
    return conflict !== NO_CLAUSE;
  }

  // @inline
  private meet(literal: i32): void {
    this.isMet[variableOf(literal)] = 1;
    this.met.push(variableOf(literal));
  }

  /** Cites the reasons behind the conflict in post-order, so that each is unit when its turn comes. */
  private walk(conflict: i32, rootSize: i32): void {
    const arena = this.clauses.words;
    const isMet = this.isMet;
    const path = this.path;
    let ref = conflict;
    let at = ref + LITERALS;
    while (true) {
      const end = this.clauses.next(ref);
      while (at < end && isMet[variableOf(arena[at])] !== 0) at++;
      if (at === end) {
        this.hints.push(this.steps.cite(ref));
        if (path.size === 0) return;
        at = path.pop();
        ref = path.pop();
        continue;
      }
      const literal = arena[at++];
      this.meet(literal);
      if (this.assignment.position(literal) < rootSize) this.hints.push(this.steps.citeUnit(literal));
      else {
        path.push(ref);
        path.push(at);
        ref = this.assignment.reason(literal);
        at = ref + LITERALS;
      }
    }
  }
}
