// Mends the last model for a call that differs little from the last, by flipping a few variables. That spares a large
// formula a search, which would assign every variable again. The result is only a claim.

import type { SealedFormula } from "../../checker/kernel/index.js";
import type { LastModel } from "./last-model.js";

/** A repair reads at most so many words for each variable that a search would assign, and so many in all. */
const WORDS_PER_VARIABLE = 1 / 4;
const MAX_WORDS = 1 << 14;
/** A search over fewer is as quick. */
const MIN_VARIABLES = 1 << 12;
const MAX_SKIPPED_CALLS = 255;

/** Clauses that the last model satisfies, each under one of its true literals: its support. */
export interface ClauseLists {
  /** They are the formula's first words, this many. */
  readonly coveredWords: number;
  /** Each is closed by 0. */
  supportedBy(literal: number): Iterable<Int32Array>;
}

export class Repairer {
  /** Each failure in a row doubles the calls that go without a try. */
  private delay = 0;
  private callsToSkip = 0;

  constructor(
    private readonly model: LastModel,
    private readonly lists: ClauseLists,
  ) {}

  /** Returns the literals that it has made true. If a few are not enough, it leaves the model as it was. */
  repair(formula: SealedFormula): Int32Array | undefined {
    const { model, lists } = this;
    const allowed = Math.min(WORDS_PER_VARIABLE * model.variables, MAX_WORDS);
    if (model.variables < MIN_VARIABLES || formula.length - lists.coveredWords > allowed) return undefined;
    if (!model.isWhole || this.callsToSkip-- > 0) return undefined;
    const repair = new Repair(model, lists, allowed);
    const isDone = repair.satisfy(formula);
    if (!isDone) for (const literal of repair.flips) model.set(-literal);
    this.delay = isDone ? 0 : Math.min(2 * this.delay + 1, MAX_SKIPPED_CALLS);
    this.callsToSkip = this.delay >> 1;
    return isDone ? Int32Array.from(repair.flips) : undefined;
  }
}

class Repair {
  readonly flips: number[] = [];
  /** Variables that are not flipped again. */
  private readonly fixed = new Set([0]);

  constructor(
    private readonly model: LastModel,
    private readonly lists: ClauseLists,
    private wordsLeft: number,
  ) {}

  satisfy(formula: SealedFormula): boolean {
    const suspects = this.newClauses(formula);
    if (!suspects.every((clause) => clause.every((literal) => literal === 0 || this.model.has(literal))))
      return false;
    for (const literal of formula.assumptions() ?? [])
      if (this.model.isTrue(literal)) this.fixed.add(Math.abs(literal));
    while (this.wordsLeft >= 0) {
      const clause = suspects.find((each) => this.isBroken(each));
      if (!clause) return true;
      const flip = this.bestFlip(clause);
      if (flip === undefined) return false;
      this.model.set(flip);
      this.flips.push(flip);
      this.fixed.add(Math.abs(flip));
      // A clause that has lost its support is in no list that a later flip would read.
      suspects.push(...this.lists.supportedBy(-flip));
    }
    return false;
  }

  /** All that the lists do not cover, the assumptions and the constraint too. */
  private newClauses(formula: SealedFormula): Int32Array[] {
    const clauses: Int32Array[] = Array.from(formula.assumptions() ?? [], (literal) =>
      Int32Array.of(literal),
    );
    const constraint = formula.constraint();
    if (constraint) clauses.push(constraint);
    const words = formula.words(this.lists.coveredWords);
    for (let start = 0; start < words.length; start = words.indexOf(0, start) + 1)
      clauses.push(words.subarray(start, words.indexOf(0, start)));
    return clauses;
  }

  /** The literal that breaks the fewest listed clauses. */
  private bestFlip(clause: Int32Array): number | undefined {
    let best: number | undefined;
    let fewest = Infinity;
    for (const literal of clause) {
      if (this.fixed.has(Math.abs(literal))) continue;
      const breaks = this.breaks(literal);
      if (this.wordsLeft < 0) return undefined;
      if (breaks < fewest) [best, fewest] = [literal, breaks];
      if (breaks === 0) break;
    }
    return best;
  }

  private breaks(literal: number): number {
    let breaks = 0;
    this.model.set(literal);
    for (const other of this.lists.supportedBy(-literal)) {
      if (this.isBroken(other)) breaks++;
      if (this.wordsLeft < 0) break;
    }
    this.model.set(-literal);
    return breaks;
  }

  private isBroken(clause: Int32Array): boolean {
    this.wordsLeft -= clause.length;
    return !clause.some((literal) => literal !== 0 && this.model.isTrue(literal));
  }
}
