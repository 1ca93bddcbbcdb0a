// All that the rest of qedsat may see of the kernel.

export * from "./certified.js";
export { clausesAt } from "./excerpts.js";
export { type AnyFormula, SealedFormula } from "./formula.js";
export { IncrementalModelChecker } from "./incremental-model.js";
export { type CoreConclusion, MinimalCore } from "./joins/minimal-core.js";
export { type Listed, ModelList } from "./joins/model-list.js";
export type { Terms } from "./joins/objective.js";
export { normalized, normalizing } from "./joins/objective.js";
export { type Best, Optimum, type OptimumConclusion } from "./joins/optimum.js";
export type { Evidence } from "./joins/premises.js";
export { type Fault, Kernel, type Kernels, type Report } from "./kernel.js";
export { type CheckedModel, checkModel, literalOf, provenValue } from "./model.js";
export * as Outcome from "./proved/outcomes.js";
export { Refusal } from "./refusal.js";
export { provenCore, type Refutation } from "./refutation.js";
