// A weighted sum of literals, and its reformulation by cores: the OLL algorithm. A core is a set of the literals of
// which one must be true. It raises the lower bound by its least weight, and counts its further true literals anew.
//
// Invariant: wherever every core holds and each counter has its true value, the sum is at least `lowerBound` plus the
// weights of the weighted literals that are true.

import type { Task } from "../../../base/task.js";
import { literalOf } from "../model.js";
import { copyObjective } from "../readers/arrays.js";
import { Refusal } from "../refusal.js";
import type { GrowingFormula } from "./growing-formula.js";
import { Totalizer } from "./totalizer.js";

/** The weights are whole numbers, and their magnitudes add up to less than 2 ** 53. So every sum here is exact. */
export type Terms = readonly (readonly [weight: number, literal: number])[];

/** The same sum as a constant and positive weights, with each variable once. */
export function normalized(terms: Terms): { constant: number; weights: Map<number, number> } {
  const byVariable = new Map<number, number>();
  let constant = 0;
  for (const [weight, literal] of terms) {
    if (literal < 0) constant += weight;
    byVariable.set(Math.abs(literal), (byVariable.get(Math.abs(literal)) ?? 0) + Math.sign(literal) * weight);
  }
  const weights = new Map<number, number>();
  for (const [variable, weight] of byVariable) {
    if (weight < 0) constant += weight;
    if (weight !== 0) weights.set(Math.sign(weight) * variable, Math.abs(weight));
  }
  return { constant, weights };
}

export class Objective {
  lowerBound: number;
  readonly terms: Terms;
  /** Each is above 0. */
  readonly weights: Map<number, number>;
  /** For the outputs of counters: which of them it is. */
  private readonly outputs = new Map<number, { counter: Totalizer; count: number }>();
  /** Counting waits for the next model, so that the cores until then stay small. */
  private uncounted: { core: readonly number[]; weight: number }[] = [];

  constructor(
    terms: Terms,
    private readonly formula: GrowingFormula,
  ) {
    this.terms = copyObjective(terms, "objective");
    const { constant, weights } = normalized(this.terms);
    this.lowerBound = constant;
    this.weights = weights;
  }

  costOf(model: Int32Array): number {
    let cost = 0;
    for (const [weight, literal] of this.terms)
      if (literalOf(model, Math.abs(literal)) === literal) cost += weight;
    return cost;
  }

  /** The core's literals must be distinct. */
  relax(core: readonly number[]): void {
    const weight = core.reduce((least, literal) => Math.min(least, this.weights.get(literal) ?? 0), Infinity);
    if (core.length === 0 || weight === 0) throw new Refusal("a core is not a set of weighted literals");
    this.lowerBound += weight;
    for (const literal of core) this.weigh(literal, -weight);
    this.uncounted.push({ core, weight });
  }

  /** Leaving a term out only weakens the invariant. */
  drop(literal: number): void {
    this.weights.delete(literal);
  }

  /** Returns the outputs that have gained weight. */
  *countCores(): Task<number[]> {
    const cores = this.uncounted;
    this.uncounted = [];
    const weighted: number[] = [];
    for (const { core, weight } of cores) {
      // An output's weight passes to the next one, which cannot be true without it.
      const passed = core.flatMap((literal) => this.outputs.get(literal) ?? []);
      for (const { counter, count } of [
        { counter: new Totalizer(core, this.formula), count: 1 },
        ...passed,
      ]) {
        if (count === counter.size) continue;
        const output = yield* counter.atLeast(count + 1);
        this.outputs.set(output, { counter, count: count + 1 });
        this.weigh(output, weight);
        weighted.push(output);
      }
      yield;
    }
    return weighted;
  }

  private weigh(literal: number, change: number): void {
    const weight = (this.weights.get(literal) ?? 0) + change;
    if (weight > 0) this.weights.set(literal, weight);
    else this.weights.delete(literal);
  }
}
