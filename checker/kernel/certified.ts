// Where a single answer becomes "certified", and a proof or a model "verified". Each function takes the kernel's
// evidence for the very formula that was asked about, and throws a Refusal without it.

import type { Task } from "../../base/task.js";
import type { SealedFormula } from "./formula.js";
import type { CheckedModel } from "./model.js";
import { checkModel, provenModel, requireProven } from "./model.js";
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

/** A satisfiable answer whose model is left in its evidence, where `provenValue` reads it. */
export interface BareConclusion {
  readonly status: "sat";
  readonly certified: boolean;
  readonly model?: undefined;
}

export function certifiedModel(formula: SealedFormula, evidence: CheckedModel): Conclusion;
export function certifiedModel(
  formula: SealedFormula,
  evidence: CheckedModel,
  wantsArray: boolean,
): Conclusion | BareConclusion;
export function certifiedModel(
  formula: SealedFormula,
  evidence: CheckedModel,
  wantsArray = true,
): Conclusion | BareConclusion {
  if (wantsArray) return { status: "sat", certified: true, model: provenModel(evidence, formula).slice() };
  requireProven(evidence, formula);
  return { status: "sat", certified: true };
}

export function certifiedRefutation(formula: SealedFormula, evidence: Refutation): Conclusion {
  const core = provenCore(evidence, formula);
  if (core.length === 0 && !formula.assumptions()) return { status: "unsat", certified: true };
  return { status: "unsat", certified: true, core };
}

export function* verifiedModel(formula: SealedFormula, model: Int32Array): Task<{ status: "verified" }> {
  yield* checkModel(formula, model);
  formula.refuseDoubtfulModel();
  return { status: "verified" };
}

export function verifiedProof(formula: SealedFormula, evidence: Refutation): { status: "verified" } {
  if (formula.constraint()) throw new Refusal("a proof is about a formula without a constraint");
  if (provenCore(evidence, formula).length > 0) throw new Refusal("the evidence rests on assumptions");
  return { status: "verified" };
}
