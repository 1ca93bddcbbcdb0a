// A formula to which a join adds clauses and variables. The join keeps it private, so no other code can add any.

import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { SealedFormula } from "../formula.js";
import { MAX_VARIABLE } from "../readers/limits.js";

/** The formula's constraint, closed by 0. There are no words if it has none. */
export function constraintClause(formula: SealedFormula): Int32Array {
  const constraint = formula.constraint();
  return Int32Array.from(constraint ? [...constraint, 0] : []);
}

export class GrowingFormula {
  #sealed: SealedFormula;
  #lastVariable: number;
  readonly #pending = new IntList();

  /**
   * Begins with a copy of the formula's clauses, and its constraint as one more. New variables come after theirs, and
   * after `lastVariable`.
   */
  constructor(formula = SealedFormula.empty(), lastVariable = 0) {
    const copy = SealedFormula.empty().with(formula.words()).with(constraintClause(formula));
    this.#sealed = copy.doubting(formula.modelDoubt);
    this.#lastVariable = Math.max(copy.maxVariable, lastVariable);
  }

  newVariable(): number {
    if (this.#lastVariable < MAX_VARIABLE) return ++this.#lastVariable;
    throw new LimitError(`this call needs variables of its own, and there are none above ${MAX_VARIABLE}`);
  }

  add(clause: readonly number[]): void {
    for (const literal of clause) this.#pending.push(literal);
    this.#pending.push(0);
  }

  /** All the clauses so far. */
  sealed(): SealedFormula {
    if (this.#pending.size > 0) this.#sealed = this.#sealed.with(this.#pending.view());
    this.#pending.size = 0;
    return this.#sealed;
  }
}
