// Checks a model against the formula's own clauses. It may leave variables out: a consistent set
// of literals that meets every clause satisfies the formula, however it is completed.

import { LiteralCodes } from "./codes.js";
import type { AnyFormula } from "./formula.js";
import { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";

const LITERALS_BETWEEN_PAUSES = 1 << 16;

/**
 * Returns the copy of the model that it has checked, or throws a Refusal that names the first clause or
 * assumption left unsatisfied. Pauses now and then.
 */
export function* checkModel(given: AnyFormula, claimed: Int32Array): Generator<void, Int32Array, void> {
  const formula = SealedFormula.of(given);
  const model = new Int32Array(claimed);
  const codes = new LiteralCodes(Math.min(formula.maxVariable, formula.length) + model.length);
  // Later codes fall outside this array, and so are not true.
  const isTrue = new Uint8Array(codes.limit + 2 * model.length);
  for (let index = 0; index < model.length; index++) {
    const code = codes.of(model[index]);
    if (isTrue[code ^ 1] === 1)
      throw new Refusal(`the model holds both ${model[index]} and ${-model[index]}`);
    isTrue[code] = 1;
    if ((index + 1) % LITERALS_BETWEEN_PAUSES === 0) yield;
  }
  for (const literal of formula.assumptions() ?? []) {
    if (isTrue[codes.of(literal)] !== 1)
      throw new Refusal(`the model does not hold the assumption ${literal}`);
  }

  let satisfiedClauses = 0;
  // A number, since a branch on it would often be mispredicted.
  let hasTrue = 0;
  for (const literals of formula.batches(LITERALS_BETWEEN_PAUSES)) {
    if (formula.length > LITERALS_BETWEEN_PAUSES) yield;
    for (let at = 0; at < literals.length; at++) {
      if (literals[at] !== 0) hasTrue |= isTrue[codes.of(literals[at])];
      else if (hasTrue === 1) {
        satisfiedClauses++;
        hasTrue = 0;
      } else throw new Refusal(`the model does not satisfy clause ${satisfiedClauses + 1}`);
    }
  }
  return model;
}
