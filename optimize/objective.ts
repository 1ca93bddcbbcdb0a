// A weighted sum of literals, and its reformulation by cores: the OLL algorithm. A core is a set of the literals of
// which one must be true. It raises the lower bound by its least weight, and counts its further true literals anew.
//
// Invariant: wherever every core holds and each counter has its true value, the sum is at least `lowerBound`. Once
// all cores are counted, it equals that just if no weighted literal is true. This file is trusted with that.

import { placeOf } from "../base/model-place.js";
import type { Task } from "../base/task.js";
import { Refusal } from "../checker/kernel/index.js";
import type { ClauseSink } from "./totalizer.js";
import { Totalizer } from "./totalizer.js";

export type Terms = readonly (readonly [weight: number, literal: number])[];

/** The kernel accepts a partial model, but that has no cost. */
export function costOf(terms: Terms, model: Int32Array): number {
  let cost = 0;
  for (const [weight, literal] of terms) {
    const place = placeOf(model, literal);
    if (place < 0) throw new Refusal(`the model leaves out the variable ${Math.abs(literal)}`);
    if (model[place] === literal) cost += weight;
  }
  return cost;
}

export class Objective {
  lowerBound = 0;
  /** Each is above 0. */
  readonly weights = new Map<number, number>();
  /** For the outputs of counters: which of them it is. */
  private readonly outputs = new Map<number, { counter: Totalizer; count: number }>();
  /** Counting waits for the next model, so that the cores until then stay small. */
  private uncounted: { core: readonly number[]; weight: number }[] = [];

  constructor(
    terms: Terms,
    private readonly sink: ClauseSink,
  ) {
    const byVariable = new Map<number, number>();
    for (const [weight, literal] of terms) {
      const variable = Math.abs(literal);
      if (literal < 0) this.lowerBound += weight;
      byVariable.set(variable, (byVariable.get(variable) ?? 0) + Math.sign(literal) * weight);
    }
    for (const [variable, weight] of byVariable) {
      if (weight < 0) this.lowerBound += weight;
      if (weight !== 0) this.weights.set(Math.sign(weight) * variable, Math.abs(weight));
    }
  }

  /** The literals of at least this weight. */
  heaviestFirst(least: number): number[] {
    const heavy = [...this.weights].filter(([, weight]) => weight >= least);
    return heavy.sort((first, second) => second[1] - first[1]).map(([literal]) => literal);
  }

  /** The core must be of distinct weighted literals, and not empty. */
  relax(core: readonly number[]): void {
    const weight = core.reduce(
      (least, literal) => Math.min(least, this.weights.get(literal) as number),
      Infinity,
    );
    this.lowerBound += weight;
    for (const literal of core) this.weigh(literal, -weight);
    this.uncounted.push({ core, weight });
  }

  /** Returns whether there was any core to count. */
  *countCores(): Task<boolean> {
    const cores = this.uncounted;
    this.uncounted = [];
    for (const { core, weight } of cores) {
      if (core.length > 1) yield* this.weighOutput(new Totalizer(core, this.sink), 2, weight);
      // An output's weight passes to the next one, which cannot be true without it.
      for (const literal of core) {
        const output = this.outputs.get(literal);
        if (output) yield* this.weighOutput(output.counter, output.count + 1, weight);
      }
      yield;
    }
    return cores.length > 0;
  }

  private *weighOutput(counter: Totalizer, count: number, weight: number): Task<void> {
    if (count > counter.size) return;
    const output = yield* counter.atLeast(count);
    this.outputs.set(output, { counter, count });
    this.weigh(output, weight);
  }

  private weigh(literal: number, change: number): void {
    const weight = (this.weights.get(literal) ?? 0) + change;
    if (weight > 0) this.weights.set(literal, weight);
    else this.weights.delete(literal);
  }
}
