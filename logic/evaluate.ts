// What formulas and sums mean. Every solution is held to this, so no fault of the encoder can make a wrong one.

import type { Task } from "../base/task.js";
import type { Integer, Operator, Sum } from "./expressions.js";
import { Formula, postOrder } from "./expressions.js";

const FORMULAS_BETWEEN_PAUSES = 1024;

/** A formula or a sum, whose operands are the results of earlier steps. A formula's result is 1 or 0. */
interface Step {
  readonly operator: Operator | "sum";
  readonly operands: readonly number[];
  /** Of a sum. */
  readonly weights: readonly number[];
  /** A sum's constant, or a variable's position. */
  readonly constant: number;
}

const NONE: readonly number[] = [];

function resultOf(
  { operator, operands, weights, constant }: Step,
  results: Float64Array,
  values: readonly number[],
): number {
  if (operator === "variable") return values[constant];
  if (operator === "ite") return results[operands[results[operands[0]] ? 1 : 2]];
  let total = constant;
  for (let index = 0; index < operands.length; index++)
    total += results[operands[index]] * (operator === "sum" ? weights[index] : 1);
  switch (operator) {
    case "sum":
      return total;
    case "not":
      return 1 - total;
    case "and":
      return Number(total === operands.length);
    case "or":
      return Number(total > 0);
    case "xor":
      return total % 2;
    case "atMostZero":
      return Number(total <= 0);
  }
}

/** Lays formulas and sums out as a list of steps, so that each solution is evaluated in one pass. */
export class Evaluator {
  private readonly steps: Step[] = [];
  private readonly places = new Map<Formula, number>();
  private results = new Float64Array(0);

  /** Returns the place of its result. */
  *addFormula(root: Formula): Task<number> {
    for (const formula of postOrder(root, this.places)) {
      const { operator, operands, position, sum } = formula;
      const places = sum ? [this.addTotal(sum)] : operands.map((operand) => this.placeOf(operand));
      this.places.set(formula, this.add(operator, places, position));
      if (this.places.size % FORMULAS_BETWEEN_PAUSES === 0) yield;
    }
    return this.placeOf(root);
  }

  *addSum(sum: Sum): Task<number> {
    for (const term of sum.terms.keys()) if (term instanceof Formula) yield* this.addFormula(term);
    return this.addTotal(sum);
  }

  /** `values` are by the variables' positions. The results last until the next call. */
  evaluate(values: readonly number[]): Float64Array {
    const { steps } = this;
    if (this.results.length < steps.length) this.results = new Float64Array(2 * steps.length);
    const { results } = this;
    for (let place = 0; place < steps.length; place++)
      results[place] = resultOf(steps[place], results, values);
    return results;
  }

  /** Its formulas must have their places. */
  private addTotal({ terms, constant }: Sum): number {
    const places = Array.from(terms.keys(), (term) => this.placeOf(term));
    return this.add("sum", places, constant, [...terms.values()]);
  }

  private placeOf(term: Formula | Integer): number {
    return term instanceof Formula
      ? (this.places.get(term) as number)
      : this.add("variable", NONE, term.position);
  }

  private add(
    operator: Step["operator"],
    operands: readonly number[],
    constant: number,
    weights = NONE,
  ): number {
    return this.steps.push({ operator, operands, weights, constant }) - 1;
  }
}
