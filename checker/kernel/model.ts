// Checks a model against the formula's own clauses and assumptions.

import type { AnyFormula } from "./formula.js";
import { SealedFormula } from "./formula.js";
import { ModelChecker, NO_FAULT } from "./proved/model-checker.js";
import { Refusal } from "./refusal.js";

const WORDS_BETWEEN_PAUSES = 1 << 16;

/**
 * Returns the copy of the model that it has checked, or throws a Refusal that names the first clause or
 * assumption left unsatisfied. Pauses now and then.
 */
export function* checkModel(given: AnyFormula, claimed: Int32Array): Generator<void, Int32Array, void> {
  const formula = SealedFormula.of(given);
  const model = new Int32Array(claimed);
  const checker = new ModelChecker();
  const clash = checker.take(model);
  if (clash !== NO_FAULT) throw new Refusal(`the model holds both ${model[clash]} and ${-model[clash]}`);
  for (const literal of formula.assumptions() ?? [])
    if (checker.check(Int32Array.of(literal, 0)) !== NO_FAULT)
      throw new Refusal(`the model does not hold the assumption ${literal}`);
  let start = 0;
  for (const clauses of formula.clauses(WORDS_BETWEEN_PAUSES)) {
    if (formula.length > WORDS_BETWEEN_PAUSES) yield;
    const fault = checker.check(clauses);
    if (fault !== NO_FAULT) {
      const ends = formula.words().filter((word, at) => word === 0 && at <= start + fault);
      throw new Refusal(`the model does not satisfy clause ${ends.length}`);
    }
    start += clauses.length;
  }
  return model;
}
