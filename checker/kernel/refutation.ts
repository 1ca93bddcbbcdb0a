// The kernel's evidence that a formula is unsatisfiable, or is so under some assumptions and a constraint.
//
// Only this folder can make it, since `index.ts` exports its type alone. It is made in three places: by a kernel whose
// proved rules have accepted the claim, by a team that has met the conditions of its theorem, and by the link to a
// kernel's thread, from that thread's reply.

import type { SealedFormula } from "./formula.js";
import { Refusal } from "./refusal.js";

/** No model of the formula holds all literals of the core and, if there is a constraint, satisfies it. */
export class Refutation {
  readonly #formula: SealedFormula;
  readonly #core: Int32Array;
  readonly #constraint: Int32Array | undefined;

  /** The arrays must never change. */
  constructor(formula: SealedFormula, core: Int32Array, constraint?: Int32Array) {
    this.#formula = formula;
    this.#core = core;
    this.#constraint = constraint;
  }

  /**
   * Returns the core, if the evidence is real and refutes this very formula under its assumptions and its constraint.
   * Else it throws.
   */
  static provenCore(evidence: Refutation, formula: SealedFormula): Int32Array {
    const isReal = #core in evidence;
    if (!isReal || !formula.beginsWith(evidence.#formula))
      throw new Refusal("the evidence is not about this formula");
    if (evidence.#constraint && !areEqual(evidence.#constraint, formula.constraint()))
      throw new Refusal("the evidence rests on a constraint that this formula does not have");
    const stray = firstStray(evidence.#core, formula.assumptions() ?? []);
    if (stray !== undefined) throw new Refusal(`the core holds ${stray}, which is not assumed`);
    return evidence.#core.slice();
  }
}

const areEqual = (literals: Int32Array, others: Int32Array | undefined): boolean =>
  literals.length === others?.length && literals.every((literal, at) => literal === others[at]);

/** A core mostly keeps the order of the assumptions, and then needs no set of them. */
function firstStray(core: Int32Array, assumptions: Int32Array | readonly number[]): number | undefined {
  let found = 0;
  for (let at = 0; at < assumptions.length && found < core.length; at++)
    if (assumptions[at] === core[found]) found++;
  if (found === core.length) return undefined;
  const assumed = new Set(assumptions);
  return core.find((literal) => !assumed.has(literal));
}

export const { provenCore } = Refutation;
