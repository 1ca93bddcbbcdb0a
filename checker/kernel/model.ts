// Checks a model against the formula's own clauses and assumptions, and makes the evidence of that.

import type { Task } from "../../base/task.js";
import type { AnyFormula } from "./formula.js";
import { SealedFormula } from "./formula.js";
import { ModelChecker, NO_FAULT } from "./proved/model-checker.js";
import { Refusal } from "./refusal.js";

const WORDS_BETWEEN_PAUSES = 1 << 16;

/** The model satisfies the formula's clauses. Only this folder can make one, since `index.ts` exports its type alone. */
export class CheckedModel {
  readonly #formula: SealedFormula;
  readonly #model: Int32Array;
  readonly #isInOrder: boolean;

  /** The array must never change. */
  constructor(formula: SealedFormula, model: Int32Array) {
    this.#formula = formula;
    this.#model = model;
    this.#isInOrder = isInOrder(model);
  }

  /** Returns the model, if the evidence is real and satisfies this very formula and its assumptions. Else it throws. */
  static provenModel(evidence: CheckedModel, formula: SealedFormula): Int32Array {
    const isReal = #model in evidence;
    if (!isReal || !evidence.#formula.beginsWith(formula))
      throw new Refusal("the evidence is not a model of this formula");
    // Whoever reads the model finds a variable by that order.
    if (!evidence.#isInOrder) throw new Refusal("the model does not list its variables in order");
    const model = evidence.#model;
    requireAssumed(formula, (literal) => model[placeOf(model, literal)] === literal);
    formula.refuseDoubtfulModel();
    return model;
  }
}

export const { provenModel } = CheckedModel;

/** Checks a copy of the model. */
export function* checkModel(given: AnyFormula, claimed: Int32Array): Task<CheckedModel> {
  const formula = SealedFormula.of(given);
  const model = new Int32Array(claimed);
  yield* requireModel(formula, model);
  return new CheckedModel(formula, model);
}

/** Throws a Refusal that names the first clause or assumption left unsatisfied. */
export function* requireModel(formula: SealedFormula, model: Int32Array): Task<void> {
  const checker = new ModelChecker();
  const clash = checker.take(model);
  if (clash !== NO_FAULT) throw new Refusal(`the model holds both ${model[clash]} and ${-model[clash]}`);
  requireAssumed(formula, (literal) => checker.check(Int32Array.of(literal, 0)) === NO_FAULT);
  let start = 0;
  for (const clauses of formula.clauses(WORDS_BETWEEN_PAUSES)) {
    if (formula.length > WORDS_BETWEEN_PAUSES) yield;
    const fault = checker.check(clauses);
    if (fault !== NO_FAULT) {
      const ends = formula.words().filter((word, at) => word === 0 && at <= start + fault);
      throw new Refusal(`the model does not satisfy clause ${ends.length}`);
    }
    start += clauses.length;
  }
}

/** Throws a Refusal unless each assumption holds, and a literal of the constraint. */
export function requireAssumed(formula: SealedFormula, holds: (literal: number) => boolean): void {
  const unheld = formula.assumptions()?.find((literal) => !holds(literal));
  if (unheld !== undefined) throw new Refusal(`the model does not hold the assumption ${unheld}`);
  if (formula.constraint()?.some((literal) => holds(literal)) === false)
    throw new Refusal("the model does not satisfy the constraint");
}

function isInOrder(model: Int32Array): boolean {
  for (let at = 0, previous = 0; at < model.length; at++) {
    if (Math.abs(model[at]) <= previous) return false;
    previous = Math.abs(model[at]);
  }
  return true;
}

/** Where a model, in ascending order of variables, has this literal's variable. -1 if it lacks it. */
export function placeOf(model: Int32Array, literal: number): number {
  const variable = Math.abs(literal);
  let low = 0;
  let high = Math.min(model.length, variable);
  if (Math.abs(model[high - 1]) === variable) return high - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (Math.abs(model[middle]) < variable) low = middle + 1;
    else high = middle;
  }
  return Math.abs(model[low]) === variable ? low : -1;
}

/** The variable's true literal. The kernel accepts a partial model, but one is of no use to a caller that asks this. */
export function literalOf(model: Int32Array, variable: number): number {
  const place = placeOf(model, variable);
  if (place < 0) throw new Refusal(`the model leaves out the variable ${variable}`);
  return model[place];
}
