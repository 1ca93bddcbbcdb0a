// Checks that a clause of a core is necessary: that an assignment satisfies all the others. Model rotation changes one
// variable between two such assignments, so this takes time only for the clauses in which that variable occurs.
//
// Invariant: each clause's count is the number of its literals that are true, plus 1 for each time that it was dropped.

import type { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;

export class NecessityChecker {
  /** From a literal to the indices of its clauses. */
  readonly #occurrences = new Map<number, number[]>();
  /** From a variable to its literal that is true, so the assignment is consistent. It starts empty. */
  readonly #assignment = new Map<number, number>();
  readonly #counts: Int32Array;
  /** How many clauses have the count 0. */
  #unsatisfied: number;

  private constructor(clauseCount: number) {
    this.#counts = new Int32Array(clauseCount);
    this.#unsatisfied = clauseCount;
  }

  /** The core is the formula's clauses, with indices from 0. Pauses now and then. */
  static *of(formula: SealedFormula): Generator<void, NecessityChecker, void> {
    const checker = new NecessityChecker(formula.clauseCount);
    const occurrences = checker.#occurrences;
    let index = 0;
    for (const words of formula.batches(WORDS_BETWEEN_PAUSES)) {
      for (const word of words) {
        if (word === 0) index++;
        else if (occurrences.has(word)) occurrences.get(word)?.push(index);
        else occurrences.set(word, [index]);
      }
      yield;
    }
    return checker;
  }

  /** Makes the literal true, and its negation false. */
  assign(literal: number): void {
    const before = this.#assignment.get(Math.abs(literal));
    if (before === literal) return;
    this.#assignment.set(Math.abs(literal), literal);
    for (const index of this.#occurrences.get(literal) ?? []) this.#raise(index);
    if (before !== undefined) for (const index of this.#occurrences.get(before) ?? []) this.#lower(index);
  }

  /** Takes the clause out of the core. What was necessary stays so, since fewer clauses have to be satisfied. */
  drop(index: number): void {
    this.#raise(index);
  }

  /** Throws a Refusal unless the assignment satisfies all of the core but this clause. */
  confirm(index: number): void {
    if (this.#unsatisfied === 1 && this.#counts[index] === 0) return;
    throw new Refusal("a rotated model does not show that its member of the core is necessary");
  }

  #raise(index: number): void {
    if (this.#counts[index]++ === 0) this.#unsatisfied--;
  }

  #lower(index: number): void {
    if (--this.#counts[index] === 0) this.#unsatisfied++;
  }
}
