// The kernel's evidence that a formula is unsatisfiable, or is so under some assumptions.

import type { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";

/** No model of the formula holds all literals of the core. The entry file keeps the constructor in the kernel. */
export class Refutation {
  readonly #formula: SealedFormula;
  readonly #core: Int32Array;

  constructor(formula: SealedFormula, core: Int32Array) {
    this.#formula = formula;
    this.#core = new Int32Array(core);
  }

  /** The core, if the evidence is real and refutes this very formula under its assumptions. Else a Refusal. */
  static provenCore(evidence: Refutation, formula: SealedFormula): Int32Array {
    if (!(#core in evidence) || !formula.beginsWith(evidence.#formula))
      throw new Refusal("the evidence is not about this formula");
    const assumptions = new Set(formula.assumptions());
    const stray = evidence.#core.find((literal) => !assumptions.has(literal));
    if (stray !== undefined) throw new Refusal(`the core holds ${stray}, which is not assumed`);
    return evidence.#core.slice();
  }
}

export const { provenCore } = Refutation;

/** Evidence cannot cross threads, so the trusted link to a kernel's thread makes it again. Nothing else may. */
export const relayRefutation = (formula: SealedFormula, core: Int32Array): Refutation =>
  new Refutation(formula, core);
