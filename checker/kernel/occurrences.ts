// For each literal, the indices of the clauses that hold it, in a formula that may grow.

import type { Task } from "../../base/task.js";
import { SealedFormula } from "./formula.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;
const NONE: readonly number[] = [];

export class Occurrences {
  #formula = SealedFormula.empty();
  /** Where each listed clause begins, and where the next one will. */
  readonly #starts = [0];
  readonly #lists = new Map<number, number[]>();

  get listedWords(): number {
    return this.#starts[this.#starts.length - 1];
  }

  /** Lists the clauses that are new. The formula must have grown out of the last one. */
  *extend(formula: SealedFormula): Task<void> {
    this.#formula = formula;
    for (const words of formula.clauses(WORDS_BETWEEN_PAUSES, this.listedWords)) {
      const first = this.listedWords;
      for (let at = 0; at < words.length; at++) {
        if (words[at] === 0) this.#starts.push(first + at + 1);
        else this.#note(words[at], this.#starts.length - 1);
      }
      if (this.listedWords < formula.length) yield;
    }
  }

  /** A clause comes as often as it has the literal. */
  of(literal: number): readonly number[] {
    return this.#lists.get(literal) ?? NONE;
  }

  /** A copy, closed by 0. */
  clause(index: number): Int32Array {
    const start = this.#starts[index];
    return this.#formula.read(start, new Int32Array(this.#starts[index + 1] - start));
  }

  #note(literal: number, index: number): void {
    const list = this.#lists.get(literal);
    if (list) list.push(index);
    else this.#lists.set(literal, [index]);
  }
}
