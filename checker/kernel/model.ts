// Checks a model against the formula's own clauses and assumptions, and makes the evidence of that.

import type { Task } from "../../base/task.js";
import type { AnyFormula } from "./formula.js";
import { lendWords, SealedFormula } from "./formula.js";
import { ModelChecker, NO_FAULT } from "./proved/model-checker.js";
import { Refusal } from "./refusal.js";

const WORDS_BETWEEN_PAUSES = 1 << 16;

/** A model that lies in an incremental checker, until that begins its next check. */
interface TrackedModel {
  isCurrent(): boolean;
  holds(literal: number): boolean;
  /** A new array, in ascending order of variables. */
  list(): Int32Array;
}

/**
 * The model satisfies the formula's clauses, assumptions and constraint. Only this folder can make one, since `index.ts`
 * exports its type alone.
 */
export class CheckedModel {
  readonly #formula: SealedFormula;
  readonly #tracked: TrackedModel | undefined;
  /** A tracked model has none until it is asked for. */
  #array: Int32Array | undefined;
  readonly #isInOrder: boolean;

  /** An array must never change. */
  constructor(formula: SealedFormula, model: Int32Array | TrackedModel) {
    this.#formula = formula;
    if (model instanceof Int32Array) this.#array = model;
    else this.#tracked = model;
    this.#isInOrder = !this.#array || isInOrder(this.#array);
  }

  /** Throws unless the evidence is real, and satisfies this very formula with its assumptions and its constraint. */
  static requireProven(evidence: CheckedModel, formula: SealedFormula): void {
    const isReal = #array in evidence;
    if (!isReal || !evidence.#formula.beginsWith(formula))
      throw new Refusal("the evidence is not a model of this formula");
    // Whoever reads the model finds a variable by that order.
    if (!evidence.#isInOrder) throw new Refusal("the model does not list its variables in order");
    if (!evidence.#array) evidence.#current();
    if (formula !== evidence.#formula) requireAssumed(formula, (literal) => evidence.#holds(literal));
    formula.refuseDoubtfulModel();
  }

  /** Like `requireProven`, and returns the model. The array must be neither changed nor handed on. */
  static provenModel(evidence: CheckedModel, formula: SealedFormula): Int32Array {
    CheckedModel.requireProven(evidence, formula);
    evidence.#array ??= evidence.#current().list();
    return evidence.#array;
  }

  /** Whether the literal is true in the model. A variable that the model lacks counts as false. */
  static provenValue(evidence: CheckedModel, literal: number): boolean {
    if (!(#array in evidence)) throw new Refusal("the evidence is not a model");
    CheckedModel.requireProven(evidence, evidence.#formula);
    return evidence.#holds(Math.abs(literal)) === literal > 0;
  }

  #holds(literal: number): boolean {
    const array = this.#array;
    if (!array || this.#tracked?.isCurrent()) return this.#current().holds(literal);
    return array[placeOf(array, literal)] === literal;
  }

  #current(): TrackedModel {
    if (!this.#tracked?.isCurrent())
      throw new Refusal("the evidence is stale: a later model has been checked");
    return this.#tracked;
  }
}

export const { requireProven, provenModel, provenValue } = CheckedModel;

/** Checks a copy of the model. Throws a Refusal that names the first clause or assumption left unsatisfied. */
export function* checkModel(given: AnyFormula, claimed: Int32Array): Task<CheckedModel> {
  const formula = SealedFormula.of(given);
  const model = new Int32Array(claimed);
  const checker = new ModelChecker();
  const clash = checker.take(model);
  if (clash !== NO_FAULT) throw new Refusal(`the model holds both ${model[clash]} and ${-model[clash]}`);
  requireAssumed(formula, (literal) => literal !== 0 && checker.holds(literal));
  for (let start = 0, passed = 0; start < formula.length; start = passed) {
    if (formula.length > WORDS_BETWEEN_PAUSES) yield;
    const words = lendWords(formula);
    passed = checker.check(words, formula.length, start, WORDS_BETWEEN_PAUSES);
    if (passed === start) throw unsatisfied(words.subarray(0, start).filter((word) => word === 0).length + 1);
  }
  return new CheckedModel(formula, model);
}

/** Clauses count from 1. */
export const unsatisfied = (clause: number): Refusal =>
  new Refusal(`the model does not satisfy clause ${clause}`);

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
function placeOf(model: Int32Array, literal: number): number {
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
