// Which of the formula's variables each index stands for. The caller chooses the codes, and this holds it to its
// choice: two variables under one index would make a satisfiable formula look unsatisfiable.

import { grown } from "./grown.js";
import { ACCEPTED, MALFORMED, NAMES_PIVOT } from "./outcomes.js";

const UNNAMED = 0;
/** A RAT or SR step may have changed the value of this index, so it stands for no variable any more. */
const PIVOT = -1;
const MAX_VARIABLE = 0x7fffffff;

export class VariableNames {
  /** By index. */
  #variables = new Int32Array(1);

  reserve(indices: number): void {
    if (indices > this.#variables.length) this.#variables = grown(this.#variables, indices);
  }

  /** Accepts the code if it stands for the literal, or is free to from now on. */
  bind(code: number, literal: number): number {
    const index = code >> 1;
    const variable = (code & 1) === 0 ? literal : -literal;
    if (index < 0 || index >= this.#variables.length || variable <= 0 || variable > MAX_VARIABLE)
      return MALFORMED;
    const named = this.#variables[index];
    if (named === variable) return ACCEPTED;
    if (named !== UNNAMED) return named === PIVOT ? NAMES_PIVOT : MALFORMED;
    this.#variables[index] = variable;
    return ACCEPTED;
  }

  markPivot(code: number): void {
    this.#variables[code >> 1] = PIVOT;
  }
}
