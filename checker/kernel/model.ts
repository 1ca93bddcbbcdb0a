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
  if (literals.at(-1)) throw new Refusal("the formula's last clause lacks its 0");
  const codes = new LiteralCodes(Math.min(formula.maxVariable >>> 0, literals.length) + model.length);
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
  // A number, since a branch on it would often be mispredicted.
  let hasTrue = 0;
  for (let start = 0; start < literals.length; start += LITERALS_BETWEEN_PAUSES) {
    if (start > 0) yield;
    const end = Math.min(start + LITERALS_BETWEEN_PAUSES, literals.length);
    for (let at = start; at < end; at++) {
      if (literals[at] !== 0) hasTrue |= isTrue[codes.of(literals[at])];
      else if (hasTrue === 1) {
        satisfiedClauses++;
        hasTrue = 0;
      } else throw new Refusal(`the model does not satisfy clause ${satisfiedClauses + 1}`);
    }
  }
  return new VerifiedModel(satisfiedClauses);
}
