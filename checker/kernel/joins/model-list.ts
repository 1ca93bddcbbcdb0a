// Claim: the list has each assignment of the chosen variables that extends to a model, and has it once.
//
// Invariant: `formula` is `base` with one blocking clause for each listed assignment, and no other clause. So once it
// is refuted, every model of `base` agrees with one of them: that is the theorem `ListsAreComplete`.

import type { SealedFormula } from "../formula.js";
import { literalOf } from "../model.js";
import { Refusal } from "../refusal.js";
import { GrowingFormula } from "./growing-formula.js";
import type { Evidence } from "./premises.js";
import { Premises } from "./premises.js";

const BITS_PER_CHARACTER = 16;

export class Listed {
  readonly #model: Int32Array;

  /** `chosen` has the literals of the chosen variables, in their order. */
  constructor(
    readonly chosen: Int32Array,
    model: Int32Array,
  ) {
    this.#model = model;
  }

  /** A copy, which is made only for those who ask: it would slow a long list. */
  get whole(): Int32Array {
    return this.#model.slice();
  }
}

export class ModelList {
  /** The formula that was asked about, with its constraint and its assumptions as clauses. */
  readonly base: SealedFormula;
  #formula: SealedFormula;
  readonly #variables: Int32Array;
  readonly #listed = new Set<string>();
  readonly #premises = new Premises();

  constructor(formula: SealedFormula, variables: Int32Array) {
    const base = new GrowingFormula(formula);
    for (const literal of formula.assumptions() ?? []) base.add([literal]);
    this.base = base.sealed();
    this.#formula = this.base;
    this.#variables = variables.slice();
    Object.freeze(this);
  }

  get formula(): SealedFormula {
    return this.#formula;
  }

  get count(): number {
    return this.#listed.size;
  }

  /** Lists a model of `base`, and blocks it. */
  add(evidence: Evidence): Listed {
    const model = this.#premises.model(evidence, this.base);
    const chosen = this.#variables.map((variable) => literalOf(model, variable));
    const key = packedSigns(chosen);
    if (this.#listed.has(key)) throw new Refusal("a model has come twice");
    this.#listed.add(key);
    this.#formula = this.#formula.blocking(chosen);
    return new Listed(chosen, model);
  }

  /** The list is complete, by a refutation of `formula`. */
  complete(evidence: Evidence): { readonly certified: boolean } {
    this.#premises.core(evidence, this.formula);
    return { certified: this.#premises.certified };
  }
}

function packedSigns(literals: Int32Array): string {
  let text = "";
  for (let start = 0; start < literals.length; start += BITS_PER_CHARACTER) {
    const end = Math.min(start + BITS_PER_CHARACTER, literals.length);
    let bits = 0;
    for (let at = start; at < end; at++) bits = 2 * bits + Number(literals[at] < 0);
    text += String.fromCharCode(bits);
  }
  return text;
}
