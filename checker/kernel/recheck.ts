// Checks the models of a growing formula, one after the other. A clause that the last model satisfied can fail only if
// it holds a literal which that model had and this one lacks. This file is trusted to pick out all such clauses, and
// the new ones. The proved checker then checks those.

import { SealedFormula } from "./formula.js";
import { checkModel } from "./model.js";

/** Listing the occurrences takes as long as some tens of whole checks, and pays only on a large formula. */
const WHOLE_CHECKS = 8;
const MIN_WORDS = 1 << 12;
const MAX_WORDS = 1 << 23;
const WORDS_BETWEEN_PAUSES = 1 << 14;
/** Picking out a clause takes as long as checking this many words in a row. */
const WORDS_PER_PICK = 64;

export class ModelRechecker {
  #last: { readonly formula: SealedFormula; readonly model: Int32Array } | undefined;
  #checks = 0;
  /** Where each listed clause begins, and where the next one will. */
  readonly #starts = [0];
  /** From a literal to the indices of its clauses. */
  readonly #occurrences = new Map<number, number[]>();

  /** As `checkModel`. */
  *check(formula: SealedFormula, claimed: Int32Array): Generator<void, Int32Array, void> {
    const model = new Int32Array(claimed);
    const last = this.#last;
    if (last && !formula.beginsWith(last.formula))
      throw new Error("the formula has not grown out of the last one");
    const isWorthwhile =
      last && ++this.#checks > WHOLE_CHECKS && formula.length > MIN_WORDS && formula.length < MAX_WORDS;
    if (isWorthwhile) yield* this.#list(last.formula);
    const suspects = isWorthwhile ? this.#suspects(last.formula, last.model, model) : undefined;
    const part =
      suspects && last && SealedFormula.empty().with(suspects).with(formula.words(last.formula.length));
    const checked = yield* checkModel(
      part?.assuming(formula.assumptions() ?? new Int32Array(0)) ?? formula,
      model,
    );
    this.#last = { formula, model };
    return checked;
  }

  /** Copies of the listed clauses that hold the literal, each closed by 0. Undefined before the lists are made. */
  clausesWith(literal: number): Int32Array[] | undefined {
    const formula = this.#last?.formula;
    if (!formula || this.#starts.length === 1) return undefined;
    return (this.#occurrences.get(literal) ?? []).map((index) => this.#clause(formula, index));
  }

  /** How many of the formula's words those lists cover. */
  get listedWords(): number {
    return this.#starts[this.#starts.length - 1];
  }

  *#list(formula: SealedFormula): Generator<void, void, void> {
    for (const words of formula.clauses(WORDS_BETWEEN_PAUSES, this.listedWords)) {
      const first = this.listedWords;
      for (let at = 0; at < words.length; at++) {
        if (words[at] === 0) this.#starts.push(first + at + 1);
        else if (this.#occurrences.has(words[at]))
          this.#occurrences.get(words[at])?.push(this.#starts.length - 1);
        else this.#occurrences.set(words[at], [this.#starts.length - 1]);
      }
      if (this.listedWords < formula.length) yield;
    }
  }

  /** Undefined if they are too many. A literal that is out of order counts as lost, which only adds suspects. */
  #suspects(formula: SealedFormula, before: Int32Array, now: Int32Array): Int32Array | undefined {
    const words: number[] = [];
    let picks = formula.length / WORDS_PER_PICK;
    for (let at = 0, next = 0; at < before.length; at++) {
      while (next < now.length && Math.abs(now[next]) < Math.abs(before[at])) next++;
      if (now[next] === before[at]) continue;
      for (const index of this.#occurrences.get(before[at]) ?? []) {
        if (--picks < 0) return undefined;
        for (const word of this.#clause(formula, index)) words.push(word);
      }
    }
    return Int32Array.from(words);
  }

  #clause(formula: SealedFormula, index: number): Int32Array {
    return formula.read(this.#starts[index], new Int32Array(this.#starts[index + 1] - this.#starts[index]));
  }
}
