// Checks a model against the formula's own clauses. It may leave variables out: a consistent set
// of literals that meets every clause satisfies the formula, however it is completed.

import type { Formula } from "../../proof/formula.js";
import { LiteralCodes } from "./codes.js";
import { Refusal } from "./refusal.js";

/** Evidence that the formula is satisfiable. Only this file can make one. */
class VerifiedModel {
  declare private readonly brand: never;
  constructor(readonly checkedClauses: number) {}
}

export type { VerifiedModel };

const LITERALS_BETWEEN_PAUSES = 1 << 18;

/** Pauses now and then. Throws a Refusal that names the first clause left unsatisfied. */
export function* checkModel(
  formula: Formula,
  model: Int32Array,
  assumptions: Iterable<number> = [],
): Generator<void, VerifiedModel, void> {
  const { literals } = formula;
  const codes = new LiteralCodes(Math.min(formula.maxVariable, literals.length) + model.length);
  // Later codes fall outside this array, and so are not true.
  const isTrue = new Uint8Array(codes.limit + 2 * model.length);
  for (let index = 0; index < model.length; index++) {
    const code = codes.of(model[index]);
    if (isTrue[code ^ 1] === 1)
      throw new Refusal(`the model holds both ${model[index]} and ${-model[index]}`);
    isTrue[code] = 1;
    if ((index + 1) % LITERALS_BETWEEN_PAUSES === 0) yield;
  }
  for (const literal of assumptions) {
    if (isTrue[codes.of(literal)] !== 1)
      throw new Refusal(`the model does not hold the assumption ${literal}`);
  }

  let satisfiedClauses = 0;
  let isSatisfied = false;
  for (let at = 0; at < literals.length; at++) {
    if (literals[at] !== 0) isSatisfied ||= isTrue[codes.of(literals[at])] === 1;
    else if (isSatisfied) {
      satisfiedClauses++;
      isSatisfied = false;
    } else throw new Refusal(`the model does not satisfy clause ${satisfiedClauses + 1}`);
    if ((at + 1) % LITERALS_BETWEEN_PAUSES === 0) yield;
  }
  return new VerifiedModel(satisfiedClauses);
}
