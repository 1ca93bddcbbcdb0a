// Reads the evidence that a join is given.
//
// Invariant: while `certified` holds, the kernel has accepted each core and model that was returned, for the formula
// that the join named.

import type { SealedFormula } from "../formula.js";
import type { CheckedModel } from "../model.js";
import { provenModel } from "../model.js";
import { Refusal } from "../refusal.js";
import type { Refutation } from "../refutation.js";
import { provenCore } from "../refutation.js";

/** An unchecked run has only the literals of the engine's core or model. */
export type Evidence = Refutation | CheckedModel | Int32Array;

export class Premises {
  certified = true;

  /** With `needsEvidence`, bare literals are refused. */
  constructor(private readonly needsEvidence = false) {}

  /** Assumptions of the formula that no model of it holds together. */
  core(evidence: Evidence, formula: SealedFormula): Int32Array {
    if (evidence instanceof Int32Array) return this.#unchecked(evidence);
    return provenCore(evidence as Refutation, formula);
  }

  /** A model of the formula and its assumptions. The array must be neither changed nor handed on. */
  model(evidence: Evidence, formula: SealedFormula): Int32Array {
    if (evidence instanceof Int32Array) return this.#unchecked(evidence);
    return provenModel(evidence as CheckedModel, formula);
  }

  #unchecked(literals: Int32Array): Int32Array {
    if (this.needsEvidence) throw new Refusal("a core or a model has come without evidence");
    this.certified = false;
    return literals;
  }
}
