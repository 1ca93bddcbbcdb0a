// A formula to which a join adds clauses and variables. The join keeps it private, so no other code can add any.

import { LimitError } from "../../../base/errors.js";
import { IntList } from "../../../base/int-list.js";
import { SealedFormula } from "../formula.js";
import { MAX_VARIABLE } from "../readers/limits.js";

export class GrowingFormula {
  #sealed: SealedFormula;
  #lastVariable: number;
  readonly #pending = new IntList();

  /** Begins with a copy of the formula's clauses. New variables come after theirs, and after `lastVariable`. */
  constructor(formula = SealedFormula.empty(), lastVariable = 0) {
    this.#sealed = SealedFormula.empty().with(formula.words()).doubting(formula.modelDoubt);
    this.#lastVariable = Math.max(formula.maxVariable, lastVariable);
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
