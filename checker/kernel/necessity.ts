// Checks that a clause of a core is necessary: that an assignment satisfies all the others. Model rotation changes few
// variables between two such assignments, so this takes time only for the clauses in which those occur.
//
// Invariant: each clause's count is the number of its literals that are true, plus 1 for each time that it was dropped.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "./formula.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;

export class NecessityChecker {
  /** By literal: the indices of its clauses. A clause comes as often as it has the literal. */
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

  /** The core is the formula's clauses, with indices from 0. */
  static *of(formula: SealedFormula): Task<NecessityChecker> {
    const checker = new NecessityChecker(formula.clauseCount);
    let index = 0;
    for (const words of formula.batches(WORDS_BETWEEN_PAUSES)) {
      for (const word of words) {
        if (word === 0) index++;
        else checker.#note(word, index);
      }
      if (index < formula.clauseCount) yield;
    }
    return checker;
  }

  /** Makes the literal true, and its negation false. */
  assign(literal: number): void {
    const before = this.#assignment.get(Math.abs(literal));
    if (before === literal) return;
    this.#assignment.set(Math.abs(literal), literal);
    for (const index of this.#occurrences.get(literal) ?? []) this.#raise(index);
    if (before === undefined) return;
    for (const index of this.#occurrences.get(before) ?? []) this.#lower(index);
  }

  /** Takes the clause out of the core. What was necessary stays so, since fewer clauses have to be satisfied. */
  drop(index: number): void {
    this.#raise(index);
  }

  /** Whether the assignment satisfies all of the core but this clause. */
  failsOnly(index: number): boolean {
    return this.#unsatisfied === 1 && this.#counts[index] === 0;
  }

  #note(literal: number, index: number): void {
    const list = this.#occurrences.get(literal);
    if (list) list.push(index);
    else this.#occurrences.set(literal, [index]);
  }

  #raise(index: number): void {
    if (this.#counts[index] === 0) this.#unsatisfied--;
    this.#counts[index]++;
  }

  #lower(index: number): void {
    this.#counts[index]--;
    if (this.#counts[index] === 0) this.#unsatisfied++;
  }
}
