// Checks the models of a growing formula in turn, without reading all of it each time.
//
// A clause that the last model satisfied can fail only if it holds a literal that the new model has lost. So the proved
// checker gets those clauses, and the clauses that are new.

import type { Task } from "../../base/task.js";
import { SealedFormula } from "./formula.js";
import { CheckedModel, placeOf, requireModel } from "./model.js";
import { Occurrences } from "./occurrences.js";

export class ModelRechecker {
  /** The last model that was accepted, and the formula that it satisfies. */
  #last = { formula: SealedFormula.empty(), model: new Int32Array(0) };
  readonly #occurrences = new Occurrences();
  #checksBegun = 0;

  /** As `checkModel`. It reads the whole formula if the suspect clauses have more than `mostWords`, or that is 0. */
  *check(formula: SealedFormula, claimed: Int32Array, mostWords: number): Task<CheckedModel> {
    const turn = ++this.#checksBegun;
    const task = this.#check(formula, claimed, mostWords);
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      yield;
      // The lists and the last model may have changed in the pause, and going on would put them out of step.
      if (turn !== this.#checksBegun) throw new Error("a later check has begun");
    }
  }

  *#check(formula: SealedFormula, claimed: Int32Array, mostWords: number): Task<CheckedModel> {
    const model = new Int32Array(claimed);
    const last = this.#last;
    if (last.formula.length > 0 && !formula.beginsWith(last.formula)) throw new Error("another formula");
    let inDoubt = formula;
    if (mostWords > 0) {
      yield* this.#occurrences.extend(last.formula);
      const suspects = this.#suspects(last.model, model, mostWords);
      if (suspects) {
        const newClauses = formula.words(last.formula.length);
        const assumptions = formula.assumptions() ?? new Int32Array(0);
        inDoubt = SealedFormula.empty()
          .with(suspects)
          .with(newClauses)
          .assuming(assumptions, formula.constraint());
      }
    }
    yield* requireModel(inDoubt, model);
    this.#last = { formula, model };
    return new CheckedModel(formula, model);
  }

  // The repair of models reads these three, which spares it lists of its own.

  get listedWords(): number {
    return this.#occurrences.listedWords;
  }

  *clausesWith(literal: number): Generator<Int32Array, void, void> {
    for (const index of this.#occurrences.of(literal)) yield this.#occurrences.clause(index);
  }

  placeOf(literal: number): number {
    return placeOf(this.#last.model, literal);
  }

  /** The clauses with a literal that is lost. One that is out of order counts as lost, which only adds suspects. */
  #suspects(before: Int32Array, now: Int32Array, mostWords: number): Int32Array | undefined {
    const words: number[] = [];
    for (let at = 0, next = 0; at < before.length; at++, next++) {
      const literal = before[at];
      while (now[next] !== literal && Math.abs(now[next]) < Math.abs(literal)) next++;
      if (now[next] === literal) continue;
      for (const clause of this.clausesWith(literal)) {
        if (words.length + clause.length > mostWords) return undefined;
        for (const word of clause) words.push(word);
      }
    }
    return Int32Array.from(words);
  }
}
