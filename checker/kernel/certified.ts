// The one place where an answer becomes "certified", and a proof or a model "verified". Each takes the
// kernel's evidence for the very formula that was asked about, and throws a Refusal without it.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "./formula.js";
import { checkModel } from "./model.js";
import { ModelRechecker } from "./recheck.js";
import { Refusal } from "./refusal.js";
import type { Refutation } from "./refutation.js";
import { provenCore } from "./refutation.js";

/** `certified` says that the kernel has accepted the model or the proof. */
export type Conclusion =
  | { readonly status: "sat"; readonly certified: boolean; readonly model: Int32Array }
  | {
      readonly status: "unsat";
      readonly certified: boolean;
      /** The failed assumptions, if any were given. */
      readonly core?: Int32Array;
    }
  | { readonly status: "unknown"; readonly certified: false; readonly reason: "aborted" | "conflict limit" };

/** The rechecker must have seen only formulas that this one has grown out of. */
export function* certifiedModel(
  formula: SealedFormula,
  claimed: Int32Array,
  rechecker = new ModelRechecker(),
  mostWords = 0,
): Task<Conclusion> {
  const model = yield* ModelRechecker.prototype.check.call(rechecker, formula, claimed, mostWords);
  // Whoever lists the model fills the gaps between its variables, and relies on their order.
  for (let index = 0, previous = 0; index < model.length; previous = Math.abs(model[index++]))
    if (Math.abs(model[index]) <= previous)
      throw new Refusal("the model does not list its variables in order");
  formula.refuseDoubtfulModel();
  return { status: "sat", certified: true, model };
}

export function certifiedRefutation(formula: SealedFormula, evidence: Refutation): Conclusion {
  const core = provenCore(evidence, formula);
  return { status: "unsat", certified: true, ...(formula.assumptions() && { core }) };
}

export function* verifiedModel(formula: SealedFormula, model: Int32Array): Task<{ status: "verified" }> {
  yield* checkModel(formula, model);
  formula.refuseDoubtfulModel();
  return { status: "verified" };
}

export function verifiedProof(formula: SealedFormula, evidence: Refutation): { status: "verified" } {
  if (provenCore(evidence, formula).length > 0) throw new Refusal("the evidence rests on assumptions");
  return { status: "verified" };
}
