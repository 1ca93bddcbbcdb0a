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

  /** As `checkModel`, which it calls for the whole formula if it would have to pick out more clauses than `picks`. */
  *check(formula: SealedFormula, claimed: Int32Array, picks: number): Generator<void, Int32Array, void> {
    const [model, last] = [new Int32Array(claimed), this.#last];
    if (last.formula.length > 0 && !formula.beginsWith(last.formula))
      throw new Error("this is another formula");
    if (picks > 0) yield* this.#list(last.formula);
    const suspects = picks > 0 ? this.#suspects(last.model, model, picks) : undefined;
    const part = suspects && SealedFormula.empty().with(suspects).with(formula.words(last.formula.length));
    const assumptions = formula.assumptions() ?? new Int32Array(0);
    const checked = yield* checkModel(part?.assuming(assumptions) ?? formula, model);
    this.#last = { formula, model };
    return checked;
  }

  /** Copies of the listed clauses that hold the literal, and how many of the formula's words are listed. */
  listed(literal: number): { clauses: Int32Array[]; words: number } {
    const clauses = (this.#occurrences.get(literal) ?? []).map((index) => this.#clause(index));
    return { clauses, words: this.#starts[this.#starts.length - 1] };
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
  #suspects(before: Int32Array, now: Int32Array, picks: number): Int32Array | undefined {
    const indices: number[] = [];
    for (let at = 0, next = 0; at < before.length && indices.length <= picks; at++, next++) {
      while (now[next] !== before[at] && Math.abs(now[next]) < Math.abs(before[at])) next++;
      if (now[next] === before[at]) continue;
      for (const index of this.#occurrences.get(before[at]) ?? []) indices.push(index);
    }
    if (indices.length > picks) return undefined;
    return Int32Array.from(indices.flatMap((index) => [...this.#clause(index)]));
  }

  #clause(index: number): Int32Array {
    const [start, end] = this.#starts.slice(index, index + 2);
    return this.#last.formula.read(start, new Int32Array(end - start));
  }
}
