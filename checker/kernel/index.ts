// All that the rest of qedsat may see of the kernel.

export { type AnyFormula, SealedFormula } from "./formula.js";
export { LratKernel } from "./lrat.js";
export { checkModel } from "./model.js";
export { Refusal } from "./refusal.js";
export { provenCore, type Refutation, relayRefutation } from "./refutation.js";
