// Mends the last model for a call that differs little from the last, by flipping a few variables. That spares a large
// formula a search, which would assign every variable again. The result is only a claim.

import type { SealedFormula } from "../../checker/kernel/index.js";

/** The repair reads at most this share of the formula's words, and this many, so a failure costs little. */
const WORDS_SHARE = 1 / 32;
const MAX_WORDS = 1 << 14;
/** A search of a smaller formula is as quick. */
const MIN_WORDS = 1 << 14;

/** Clauses that the last model satisfies, each under one of its true literals: its support. */
export interface ClauseLists {
  /** They are the formula's first words, this many. */
  readonly coveredWords: number;
  /** Each is closed by 0. */
  supportedBy(literal: number): Iterable<Int32Array>;
}

/** Undefined if a few flips are not enough, or there are new variables. */
export function repairedModel(
  last: Int32Array,
  formula: SealedFormula,
  lists: ClauseLists,
): Int32Array | undefined {
  const assumptions = formula.assumptions() ?? new Int32Array(0);
  const newWords = formula.length - lists.coveredWords;
  const allowed = Math.min(WORDS_SHARE * formula.length, MAX_WORDS);
  if (lists.coveredWords < MIN_WORDS || newWords + assumptions.length > allowed) return undefined;

  const words = formula.words(lists.coveredWords);
  const isUnknown = (literal: number): boolean => literal !== 0 && placeOf(last, literal) < 0;
  if (assumptions.some(isUnknown) || words.some(isUnknown)) return undefined;
  const newClauses = Array.from(assumptions, (literal) => Int32Array.of(literal));
  for (let start = 0; start < words.length; start = words.indexOf(0, start) + 1)
    newClauses.push(words.subarray(start, words.indexOf(0, start)));
  return new Repair(last.slice(), lists, allowed).satisfy(newClauses, assumptions);
}

class Repair {
  /** Variables that are not flipped again. */
  private readonly fixed = new Set([0]);

  constructor(
    private readonly model: Int32Array,
    private readonly lists: ClauseLists,
    private wordsLeft: number,
  ) {}

  /** The model satisfies the listed clauses. */
  satisfy(newClauses: readonly Int32Array[], assumptions: Int32Array): Int32Array | undefined {
    for (const literal of assumptions) if (this.isTrue(literal)) this.fixed.add(Math.abs(literal));
    // A clause that has lost its support is in no list that a later flip would read.
    const suspects = [...newClauses];
    while (this.wordsLeft >= 0) {
      const clause = suspects.find((each) => this.isBroken(each));
      if (!clause) return this.model;
      const flip = this.bestFlip(clause);
      if (!flip) return undefined;
      this.set(flip.literal);
      this.fixed.add(Math.abs(flip.literal));
      suspects.push(...this.lists.supportedBy(-flip.literal));
    }
    return undefined;
  }

  /** The literal that breaks the fewest listed clauses. */
  private bestFlip(clause: Int32Array): { literal: number; broken: Int32Array[] } | undefined {
    let best: ReturnType<Repair["bestFlip"]>;
    for (const literal of clause) {
      if (this.fixed.has(Math.abs(literal))) continue;
      const broken: Int32Array[] = [];
      this.set(literal);
      for (const other of this.lists.supportedBy(-literal)) {
        if (this.isBroken(other)) broken.push(other);
        if (this.wordsLeft < 0) return undefined;
      }
      this.set(-literal);
      if (!best || broken.length < best.broken.length) best = { literal, broken };
      if (broken.length === 0) break;
    }
    return best;
  }

  private isBroken(clause: Int32Array): boolean {
    this.wordsLeft -= clause.length;
    return !clause.some((literal) => literal !== 0 && this.isTrue(literal));
  }

  private isTrue(literal: number): boolean {
    return this.model[placeOf(this.model, literal)] === literal;
  }

  private set(literal: number): void {
    this.model[placeOf(this.model, literal)] = literal;
  }
}

/** Where a model, in ascending order of variables, has this literal's variable. -1 if it lacks it. */
function placeOf(model: Int32Array, literal: number): number {
  const variable = Math.abs(literal);
  let low = 0;
  let high = Math.min(model.length, variable);
  if (Math.abs(model[high - 1]) === variable) return high - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (Math.abs(model[middle]) < variable) low = middle + 1;
    else high = middle;
  }
  return Math.abs(model[low]) === variable ? low : -1;
}
