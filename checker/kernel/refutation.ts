// The kernel's evidence that a formula is unsatisfiable, or is so under some assumptions.
//
// Only this folder can make it, since `index.ts` exports its type alone. It is made in three places: by a kernel whose
// proved rules have accepted the claim, by a team that has met the conditions of its theorem, and by the link to a
// kernel's thread, from that thread's reply.

import type { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";

/** No model of the formula holds all literals of the core. */
export class Refutation {
  readonly #formula: SealedFormula;
  readonly #core: Int32Array;

  constructor(formula: SealedFormula, core: Int32Array) {
    this.#formula = formula;
    this.#core = new Int32Array(core);
  }

  /** Returns the core, if the evidence is real and refutes this very formula under its assumptions. Else it throws. */
  static provenCore(evidence: Refutation, formula: SealedFormula): Int32Array {
    const isReal = #core in evidence;
    if (!isReal || !formula.beginsWith(evidence.#formula))
      throw new Refusal("the evidence is not about this formula");
    const assumptions = new Set(formula.assumptions());
    const stray = evidence.#core.find((literal) => !assumptions.has(literal));
    if (stray !== undefined) throw new Refusal(`the core holds ${stray}, which is not assumed`);
    return evidence.#core.slice();
  }
}

export const { provenCore } = Refutation;
