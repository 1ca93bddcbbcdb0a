// Weighted local search on linear constraints.
//
// Each step samples variables of broken constraints, and flips the one that lowers the weighted sum of violation and
// cost most. Where none lowers it, the broken constraints gain weight, or else the cost does. So the search swings to and
// fro across the border of what is feasible. The gains of all variables are kept up to date.

import { concat } from "../base/concat.js";
import type { Task } from "../base/task.js";
import type { Random } from "../solver/search/random.js";
import type { ConstraintSystem } from "./constraint-system.js";
import { IndexSet } from "./index-set.js";

const SAMPLED_CONSTRAINTS = 4;
const SAMPLED_SOFT_CLAUSES = 50;
const SAMPLED_TERMS = 100;
/** A variable stays as it is for so many flips after its own, and up to the spread more. */
const MIN_TENURE = 2;
const TENURE_SPREAD = 8;
/** A large system gets more, since smoothing visits all of it. */
const MIN_RAISES_BETWEEN_SMOOTHINGS = 1000;
/** Until there is a model, the cost only breaks ties. */
const COST_SHARE_WITHOUT_MODEL = 0.01;
const CONSTRAINTS_BETWEEN_PAUSES = 1 << 15;
const VISITS_BETWEEN_PAUSES = 1 << 18;

export class LocalSearch {
  private readonly literals: Int32Array;
  private readonly starts: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly costs: Float64Array;
  /** By variable: where its terms begin in `occurrences`. One more entry ends the last. */
  private readonly firstOccurrences: Int32Array;
  /** Pairs of a constraint and a term. */
  private readonly occurrences: Int32Array;
  // By constraint.
  private readonly largest: Float64Array;
  /** What its weight gains at a time. With that weight, an average coefficient's worth of violation counts 1. */
  private readonly steps: Float64Array;
  private readonly weights: Float64Array;
  /** By how much its sum exceeds its degree. */
  private readonly surpluses: Float64Array;
  // By variable.
  private readonly values: Uint8Array;
  /** How much a flip would lower the weighted violation, and the cost. Those two lie next to each other. */
  private readonly gains: Float64Array;
  private readonly tabuUntil: Float64Array;
  private readonly brokenHard: IndexSet;
  private readonly brokenSoft: IndexSet;
  private cost = 0;
  private costToBeat = Number.POSITIVE_INFINITY;
  private readonly costStep: number;
  private costWeight: number;
  private flips = 0;
  private raises = 0;
  private visits = 0;
  // The best move of a step.
  private chosen = -1;
  private chosenGain = 0;

  static *of(system: ConstraintSystem, random: Random): Task<LocalSearch> {
    yield;
    const search = new LocalSearch(system, random);
    yield* search.connect();
    search.rescore();
    yield;
    return search;
  }

  private constructor(
    private readonly system: ConstraintSystem,
    private readonly random: Random,
  ) {
    const [variables, constraints] = [system.externals.size, system.degrees.length];
    const literals = system.literals.view();
    const starts = system.starts.view();
    this.literals = literals;
    this.starts = starts;
    this.coefficients = new Float64Array(system.coefficients);
    this.costs = new Float64Array(system.costs);
    this.largest = new Float64Array(constraints);
    this.steps = new Float64Array(constraints);
    this.surpluses = new Float64Array(constraints);
    this.values = new Uint8Array(variables);
    this.gains = new Float64Array(2 * variables);
    this.tabuUntil = new Float64Array(variables);
    this.brokenHard = new IndexSet(constraints);
    this.brokenSoft = new IndexSet(constraints);
    this.firstOccurrences = new Int32Array(variables + 1);
    this.occurrences = new Int32Array(2 * literals.length);
    this.weights = new Float64Array(constraints);
    const soft = system.costs.filter((cost) => cost > 0);
    this.costStep = soft.length / (soft.reduce((sum, cost) => sum + cost, 0) || 1);
    this.costWeight = this.costStep;
  }

  /** Lists the occurrences of each variable, and gives each constraint its first weight. */
  private *connect(): Task<void> {
    const { literals, starts } = this;
    for (const literal of literals) this.firstOccurrences[literal >> 1] += 2;
    for (let variable = 1; variable <= this.values.length; variable++)
      this.firstOccurrences[variable] += this.firstOccurrences[variable - 1];
    for (let constraint = 0; constraint < this.steps.length; constraint++) {
      let total = 0;
      for (let term = starts[constraint]; term < starts[constraint + 1]; term++) {
        this.firstOccurrences[literals[term] >> 1] -= 2;
        const place = this.firstOccurrences[literals[term] >> 1];
        this.occurrences[place] = constraint;
        this.occurrences[place + 1] = term;
        this.largest[constraint] = Math.max(this.largest[constraint], this.coefficients[term]);
        total += this.coefficients[term];
      }
      this.steps[constraint] =
        this.costs[constraint] || (starts[constraint + 1] - starts[constraint]) / (total || 1);
      if ((constraint + 1) % CONSTRAINTS_BETWEEN_PAUSES === 0) yield;
    }
    this.weights.set(this.steps);
  }

  /** Goes on from this model, if it is cheaper than any that it knows. */
  *beat(model: Int32Array, cost: number): Task<void> {
    if (cost >= this.costToBeat) return;
    this.costToBeat = cost;
    for (const literal of model) {
      const variable = this.system.variableOf(Math.abs(literal));
      if (variable !== undefined) this.values[variable] = Number(literal > 0);
    }
    yield;
    this.rescore();
  }

  /** Returns the literals of the cheapest assignment that it finds in so many visits, if that beats all before. */
  *run(visits: number): Task<Int32Array | undefined> {
    let best: Uint8Array | undefined;
    for (const end = this.visits + visits; this.visits < end; ) {
      for (
        const pause = Math.min(end, this.visits + VISITS_BETWEEN_PAUSES);
        this.visits < pause;
        this.step()
      ) {
        if (this.brokenHard.size > 0 || this.cost >= this.costToBeat) continue;
        this.costToBeat = this.cost;
        best = this.values.slice();
        this.visits += best.length >> 3;
      }
      yield;
    }
    return best && this.literalsOf(best);
  }

  /** The literals of the objective that stand for soft clauses come last, and are false where they can be. */
  private literalsOf(values: Uint8Array): Int32Array {
    const { externals, relaxations } = this.system;
    const own = externals.view().map((external, variable) => (values[variable] === 1 ? external : -external));
    return concat(Int32Array, [own, Int32Array.from(relaxations.values()).map((literal) => -literal)]);
  }

  private step(): void {
    const { brokenHard, brokenSoft } = this;
    this.chosen = -1;
    this.visits += 16;
    for (let count = Math.min(brokenHard.size, SAMPLED_CONSTRAINTS); count > 0; count--)
      this.sample(brokenHard, count, SAMPLED_CONSTRAINTS);
    const isDear = this.cost >= this.costToBeat;
    for (let count = isDear ? Math.min(brokenSoft.size, SAMPLED_SOFT_CLAUSES) : 0; count > 0; count--)
      this.sample(brokenSoft, count, SAMPLED_SOFT_CLAUSES);
    if (this.chosen < 0 || this.chosenGain <= 0) this.raiseWeights(isDear);
    this.flips++;
    if (this.chosen >= 0) this.flip(this.chosen);
  }

  /** Looks at the false literals of one broken constraint. If there are few such constraints, each has its turn. */
  private sample(broken: IndexSet, turn: number, turns: number): void {
    const { literals, values, gains, tabuUntil, flips } = this;
    const constraint = broken.members[broken.size <= turns ? turn - 1 : this.random.below(broken.size)];
    const start = this.starts[constraint];
    const size = this.starts[constraint + 1] - start;
    const costWeight = this.costWeight * (Number.isFinite(this.costToBeat) ? 1 : COST_SHARE_WITHOUT_MODEL);
    const count = Math.min(size, SAMPLED_TERMS);
    for (let index = 0; index < count; index++) {
      const literal = literals[start + (size === count ? index : this.random.below(size))];
      const variable = literal >> 1;
      if (values[variable] !== (literal & 1) || tabuUntil[variable] > flips) continue;
      const gain = gains[2 * variable] + costWeight * gains[2 * variable + 1];
      const isOlder =
        gain === this.chosenGain && this.chosen >= 0 && tabuUntil[variable] < tabuUntil[this.chosen];
      if (this.chosen >= 0 && gain <= this.chosenGain && !isOlder) continue;
      this.chosen = variable;
      this.chosenGain = gain;
    }
    this.visits += 2 + count;
  }

  private raiseWeights(isDear: boolean): void {
    const { members, size } = this.brokenHard;
    for (let index = 0; index < size; index++) {
      this.addGains(members[index], this.steps[members[index]]);
      this.weights[members[index]] += this.steps[members[index]];
    }
    if (isDear && size === 0) this.costWeight += this.costStep;
    if (++this.raises % Math.max(MIN_RAISES_BETWEEN_SMOOTHINGS, this.weights.length) === 0) this.smooth();
  }

  /** Halves what each weight has gained, so that old conflicts are forgotten. */
  private smooth(): void {
    const { weights, steps } = this;
    for (let constraint = 0; constraint < weights.length; constraint++)
      weights[constraint] = (weights[constraint] + steps[constraint]) / 2;
    this.costWeight = (this.costWeight + this.costStep) / 2;
    this.rescore();
  }

  private flip(variable: number): void {
    const { occurrences, surpluses, literals, values, gains, coefficients, weights } = this;
    const hardGain = gains[2 * variable];
    const softGain = gains[2 * variable + 1];
    for (
      let place = this.firstOccurrences[variable];
      place < this.firstOccurrences[variable + 1];
      place += 2
    ) {
      const constraint = occurrences[place];
      const own = occurrences[place + 1];
      const before = surpluses[constraint];
      const after =
        before + (values[variable] === (literals[own] & 1) ? coefficients[own] : -coefficients[own]);
      surpluses[constraint] = after;
      this.visits += 2;
      if (Math.min(before, after) >= this.largest[constraint]) continue;
      const kind = this.costs[constraint] > 0 ? 1 : 0;
      const weight = weights[constraint];
      const shared = Math.min(0, before) - Math.min(0, after);
      const end = this.starts[constraint + 1];
      for (let term = this.starts[constraint]; term < end; term++) {
        const other = literals[term] >> 1;
        const change = values[other] === (literals[term] & 1) ? coefficients[term] : -coefficients[term];
        gains[2 * other + kind] +=
          weight * (shared + Math.min(0, after + change) - Math.min(0, before + change));
      }
      this.visits += end - this.starts[constraint];
      if (before < 0 !== after < 0) this.noteBroken(constraint, after < 0);
    }
    values[variable] ^= 1;
    gains[2 * variable] = -hardGain;
    gains[2 * variable + 1] = -softGain;
    this.tabuUntil[variable] = this.flips + MIN_TENURE + this.random.below(TENURE_SPREAD);
  }

  private noteBroken(constraint: number, isBroken: boolean): void {
    const cost = this.costs[constraint];
    (cost > 0 ? this.brokenSoft : this.brokenHard).set(constraint, isBroken);
    this.cost += isBroken ? cost : -cost;
  }

  /** Adds to its variables' gains what the constraint gives them under this weight. */
  private addGains(constraint: number, weight: number): void {
    const { literals, values, coefficients, gains } = this;
    const surplus = this.surpluses[constraint];
    const kind = this.costs[constraint] > 0 ? 1 : 0;
    const end = this.starts[constraint + 1];
    for (let term = this.starts[constraint]; term < end; term++) {
      const variable = literals[term] >> 1;
      const change = values[variable] === (literals[term] & 1) ? coefficients[term] : -coefficients[term];
      gains[2 * variable + kind] += weight * (Math.min(0, surplus + change) - Math.min(0, surplus));
    }
    this.visits += end - this.starts[constraint];
  }

  private rescore(): void {
    const { literals, values, system } = this;
    this.gains.fill(0);
    this.cost = system.constant;
    for (let constraint = 0; constraint < this.surpluses.length; constraint++) {
      let surplus = -system.degrees[constraint];
      for (let term = this.starts[constraint]; term < this.starts[constraint + 1]; term++)
        if (values[literals[term] >> 1] !== (literals[term] & 1)) surplus += this.coefficients[term];
      this.surpluses[constraint] = surplus;
      this.addGains(constraint, this.weights[constraint]);
      (this.costs[constraint] > 0 ? this.brokenSoft : this.brokenHard).set(constraint, surplus < 0);
      if (surplus < 0) this.cost += this.costs[constraint];
    }
  }
}
