// A weighted sum of literals, and its reformulation by cores: the OLL algorithm. A core is a set of the literals of
// which one must be true. It raises the lower bound by its least weight, and counts its further true literals anew.
//
// `CoreBound` does the arithmetic, and has a proof. This file is trusted to give each of its terms the right literal:
// wherever each counter has its true value, a term's literal is true just if the term is not 0.

import type { Task } from "../../../base/task.js";
import { literalOf } from "../model.js";
import { BASE, CoreBound, NO_TERM } from "../proved/core-bound.js";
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

/** A term that is 1 if `count` inputs of the counter are true, and grows by 1 with each further one. */
interface Output {
  readonly counter: Totalizer;
  readonly count: number;
  successor?: number;
}

export class Objective {
  private readonly bound = new CoreBound();
  /** By literal: its term. Each has a weight above 0. */
  private readonly weighted = new Map<number, number>();
  /** By term. */
  private readonly outputs = new Map<number, Output>();
  /** The terms that have gained weight. Counting waits for the next model, so that the cores until then stay small. */
  private readonly uncounted: number[] = [];

  static *of(given: Terms): Task<Objective> {
    const terms = copyObjective(given, "objective");
    const { constant, weights } = yield* normalizing(terms);
    const objective = new Objective(terms, constant);
    for (const [literal, weight] of weights) {
      objective.weighted.set(literal, objective.addTerm(weight));
      if (objective.weighted.size % TERMS_BETWEEN_PAUSES === 0) yield;
    }
    return objective;
  }

  private constructor(
    readonly terms: Terms,
    private readonly constant: number,
  ) {}

  get lowerBound(): number {
    return this.constant + this.bound.lowerBound;
  }

  *weights(): Generator<[literal: number, weight: number], void, void> {
    for (const [literal, term] of this.weighted) yield [literal, this.bound.weightOf(term)];
  }

  weightOf(literal: number): number | undefined {
    return this.bound.weightOf(this.weighted.get(literal) ?? NO_TERM) || undefined;
  }

  costOf(model: Int32Array): number {
    let cost = 0;
    for (const [weight, literal] of this.terms)
      if (literalOf(model, Math.abs(literal)) === literal) cost += weight;
    return cost;
  }

  /** The core's literals must be distinct. Its counter will add its clauses to `formula`. */
  relax(core: readonly number[], formula: GrowingFormula): void {
    const { bound } = this;
    const terms = Int32Array.from(core, (literal) => this.weighted.get(literal) ?? NO_TERM);
    if (core.length === 0 || terms.includes(NO_TERM))
      throw new Refusal("a core is not a set of weighted literals");
    const cheapest = terms.reduce((best, term) =>
      bound.weightOf(term) < bound.weightOf(best) ? term : best,
    );
    const successors = terms.map((term) => this.successorOf(term));
    const excess = this.addTerm(0, { counter: new Totalizer(core, formula), count: 2 });
    if (!bound.relax(terms, successors, cheapest, excess)) throw new Refusal("a weight is out of range");
    for (const literal of core) if (!this.weightOf(literal)) this.drop(literal);
    for (const term of [excess, ...successors]) if (term !== NO_TERM) this.uncounted.push(term);
  }

  /** The term keeps its weight in the bound, but is offered no more. */
  drop(literal: number): void {
    this.weighted.delete(literal);
  }

  /** Returns the outputs that have gained weight. */
  *countCores(): Task<number[]> {
    const literals: number[] = [];
    for (const term of this.uncounted.splice(0)) {
      const { counter, count } = this.outputs.get(term) as Output;
      if (count > counter.size || this.bound.weightOf(term) === 0) continue;
      const literal = yield* counter.atLeast(count);
      this.weighted.set(literal, term);
      literals.push(literal);
      yield;
    }
    return literals;
  }

  private successorOf(term: number): number {
    const output = this.outputs.get(term);
    if (!output || output.count === output.counter.size) return NO_TERM;
    output.successor ??= this.addTerm(0, { counter: output.counter, count: output.count + 1 });
    return output.successor;
  }

  private addTerm(weight: number, output?: Output): number {
    const term = this.bound.terms;
    if (!this.bound.addTerm(Math.floor(weight / BASE), weight % BASE))
      throw new Refusal("a weight is out of range");
    if (output) this.outputs.set(term, output);
    return term;
  }
}
