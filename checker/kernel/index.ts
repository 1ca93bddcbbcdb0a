// All that the rest of qedsat may see of the kernel.

export * from "./certified.js";
export { type AnyFormula, SealedFormula } from "./formula.js";
export { type Fault, Kernel, type Kernels, type Report } from "./kernel.js";
export { checkModel } from "./model.js";
export { NecessityChecker } from "./necessity.js";
export * as Outcome from "./proved/outcomes.js";
export { ModelRechecker } from "./recheck.js";
export { Refusal } from "./refusal.js";
export { provenCore, type Refutation } from "./refutation.js";
