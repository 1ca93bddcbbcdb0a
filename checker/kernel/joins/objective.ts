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

const TERMS_BETWEEN_PAUSES = 1 << 15;

/** A constant and positive weights, with each variable once. */
export interface NormalSum {
  constant: number;
  readonly weights: Map<number, number>;
}

/** Adds the terms to the sum, and returns it. */
export function normalized(terms: Terms, sum: NormalSum = { constant: 0, weights: new Map() }): NormalSum {
  const { weights } = sum;
  for (const [weight, literal] of terms) {
    // A weight on the negation is that constant, and its negative on the literal.
    const opposed = weights.get(-literal) ?? 0;
    const net = weight + (weights.get(literal) ?? 0) - opposed;
    sum.constant += opposed + Math.min(0, net);
    if (net <= 0) weights.delete(literal);
    else weights.set(literal, net);
    if (net < 0) weights.set(-literal, -net);
    else if (opposed > 0) weights.delete(-literal);
  }
  return sum;
}

/** `normalized`, for a sum that may be long. */
export function* normalizing(terms: Terms): Task<NormalSum> {
  const sum = normalized([]);
  for (let start = 0; start < terms.length; start += TERMS_BETWEEN_PAUSES) {
    if (terms.length > TERMS_BETWEEN_PAUSES) yield;
    normalized(terms.slice(start, start + TERMS_BETWEEN_PAUSES), sum);
  }
  return sum;
}

export class Objective {
  lowerBound: number;
  /** Each is above 0. */
  readonly weights: Map<number, number>;
  /** For the outputs of counters: which of them it is. */
  private readonly outputs = new Map<number, { counter: Totalizer; count: number }>();
  /** Counting waits for the next model, so that the cores until then stay small. */
  private uncounted: { core: readonly number[]; weight: number }[] = [];

  static *of(given: Terms): Task<Objective> {
    const terms = copyObjective(given, "objective");
    return new Objective(terms, yield* normalizing(terms));
  }

  private constructor(
    readonly terms: Terms,
    { constant, weights }: NormalSum,
  ) {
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
  *countCores(formula: GrowingFormula): Task<number[]> {
    const cores = this.uncounted;
    this.uncounted = [];
    const weighted: number[] = [];
    for (const { core, weight } of cores) {
      // An output's weight passes to the next one, which cannot be true without it.
      const passed = core.flatMap((literal) => this.outputs.get(literal) ?? []);
      for (const { counter, count } of [{ counter: new Totalizer(core, formula), count: 1 }, ...passed]) {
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
