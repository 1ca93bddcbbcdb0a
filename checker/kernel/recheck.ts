// Checks the models of a growing formula in turn. A clause that the last model satisfied can fail only if it holds a
// literal that is lost since. This file is trusted to give the proved checker all such clauses, and the new ones.

import { SealedFormula } from "./formula.js";
import { checkModel } from "./model.js";

const WORDS_BETWEEN_PAUSES = 1 << 14;

export class ModelRechecker {
  #last = { formula: SealedFormula.empty(), model: new Int32Array(0) };
  /** Where each listed clause begins, and where the next one will. */
  readonly #starts = [0];
  /** From a literal to the indices of its clauses. */
  readonly #occurrences = new Map<number, number[]>();

  /** As `checkModel`, which it calls for the whole formula if it would have to pick out more words than `most`. */
  *check(formula: SealedFormula, claimed: Int32Array, most: number): Generator<void, Int32Array, void> {
    const [model, last] = [new Int32Array(claimed), this.#last];
    if (last.formula.length > 0 && !formula.beginsWith(last.formula)) throw new Error("another formula");
    if (most > 0) yield* this.#list(last.formula);
    const suspects = most > 0 ? this.#suspects(last.model, model, most) : undefined;
    const part = suspects && SealedFormula.empty().with(suspects).with(formula.words(last.formula.length));
    const assumptions = formula.assumptions() ?? new Int32Array(0);
    const checked = yield* checkModel(part?.assuming(assumptions) ?? formula, model);
    this.#last = { formula, model };
    return checked;
  }

  get listedWords(): number {
    return this.#starts[this.#starts.length - 1];
  }

  /** Copies of the listed clauses that hold the literal. */
  *clausesWith(literal: number): Generator<Int32Array, void, void> {
    for (const index of this.#occurrences.get(literal) ?? []) yield this.#clause(index);
  }

  *#list(formula: SealedFormula): Generator<void, void, void> {
    const [starts, occurrences] = [this.#starts, this.#occurrences];
    for (const words of formula.clauses(WORDS_BETWEEN_PAUSES, starts[starts.length - 1])) {
      const first = starts[starts.length - 1];
      for (let at = 0; at < words.length; at++) {
        if (words[at] === 0) starts.push(first + at + 1);
        else if (occurrences.has(words[at])) occurrences.get(words[at])?.push(starts.length - 1);
        else occurrences.set(words[at], [starts.length - 1]);
      }
      if (first + words.length < formula.length) yield;
    }
  }

  /** A literal that is out of order counts as lost, which only adds suspects. */
  #suspects(before: Int32Array, now: Int32Array, most: number): Int32Array | undefined {
    const words: number[] = [];
    for (let at = 0, next = 0; at < before.length; at++, next++) {
      while (now[next] !== before[at] && Math.abs(now[next]) < Math.abs(before[at])) next++;
      if (now[next] === before[at]) continue;
      for (const index of this.#occurrences.get(before[at]) ?? [])
        for (const word of this.#clause(index)) if (words.push(word) > most) return undefined;
    }
    return Int32Array.from(words);
  }

  #clause(index: number): Int32Array {
    const [start, end] = this.#starts.slice(index, index + 2);
    return this.#last.formula.read(start, new Int32Array(end - start));
  }
}
