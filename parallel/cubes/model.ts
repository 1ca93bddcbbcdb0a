import { runToEnd } from "../../base/task.js";
import type { Conclusion } from "../../checker/kernel/index.js";
import { certifiedModel, checkModel, Refusal, type SealedFormula } from "../../checker/kernel/index.js";

/** Certifies a worker's model. The kernel would accept unknown or missing variables, but those cannot be printed. */
export function certifiedWorkerModel(formula: SealedFormula, model: Int32Array): Conclusion {
  const isMisplaced = (literal: number, index: number): boolean =>
    Math.abs(literal) <= Math.abs(model[index - 1] ?? 0) || Math.abs(literal) > formula.maxVariable;
  if (model.some(isMisplaced)) throw new Refusal("its model does not list the formula's variables in order");
  const conclusion = certifiedModel(formula, runToEnd(checkModel(formula, model)));
  const isListed = new Uint8Array(formula.maxVariable + 1);
  for (const literal of model) isListed[Math.abs(literal)] = 1;
  const missing = formula.words().find((literal) => literal !== 0 && !isListed[Math.abs(literal)]);
  if (missing) throw new Refusal(`its model leaves out the variable ${Math.abs(missing)}`);
  return conclusion;
}
