// The linear relaxation of pseudo-Boolean constraints, solved by the dual simplex method with Devex pricing and bound
// flipping. It computes in floating point, so whoever uses its multipliers must check them.
//
// Variables 0 to `columns` - 1 are the problem's, and the rest are the slacks of the rows. Only the part of the basis
// that lies in basic columns and tight rows is inverted. So a row that is never tight costs little.

import type { Task } from "../base/task.js";
import type { Terms } from "../checker/kernel/index.js";
import { normalized } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import { Random } from "../solver/search/random.js";
import { BasisInverse } from "./basis-inverse.js";

export type Outcome = "optimal" | "infeasible" | "cut off" | "unfinished" | "too large";

const TOLERANCE = 1e-7;
const WHOLE = 1e-6;
const MIN_PIVOT = 1e-7;
/** Costs are raised at random by up to this share, since ties would stall the method. */
const PERTURBATION = 1e-6;
const WORK_BETWEEN_PAUSES = 2e6;
const ROWS_BETWEEN_PAUSES = 512;
const NONE = -1;

interface Sparse {
  readonly at: number[];
  readonly values: number[];
}

export class LinearProgram {
  /** Roughly the arithmetic operations so far. */
  work = 0;
  /** By column: its variable in the formula. */
  readonly variables: number[] = [];
  readonly #columnOf = new Map<number, number>();
  readonly #rows: Sparse[] = [];
  readonly #columns: Sparse[] = [];
  /** By row: the largest coefficient, by which it has been divided. */
  readonly #norms: number[] = [];
  /** By row: its slack where every variable is 0. */
  readonly #firstSlacks: number[] = [];
  readonly #inverse = new BasisInverse();
  #constant = 0;
  #costs = new Float64Array(0);
  // By variable. `#rates` is the pivot's row of the tableau, and `#changes` its column.
  #values = new Float64Array(0);
  #lower = new Float64Array(0);
  #upper = new Float64Array(0);
  #reduced = new Float64Array(0);
  #devex = new Float64Array(0);
  #rates = new Float64Array(0);
  #changes = new Float64Array(0);
  #isBasic = new Uint8Array(0);
  #isInfeasible = false;

  static *of(rows: readonly Linear[], objective: Terms): Task<LinearProgram> {
    const program = new LinearProgram();
    for (const row of rows)
      if (program.#firstSlacks.push(program.#addRow(row)) % ROWS_BETWEEN_PAUSES === 0) yield;
    program.#start(objective);
    return program;
  }

  /** No less than the last call has shown, apart from rounding. */
  get cost(): number {
    return this.#costs.reduce((sum, cost, column) => sum + cost * this.#values[column], this.#constant);
  }

  /** By variable: the values that are not whole. */
  fractions(): Map<number, number> {
    const fractions = new Map<number, number>();
    for (let column = 0; column < this.variables.length; column++) {
      const value = this.#values[column];
      if (value > WHOLE && value < 1 - WHOLE) fractions.set(this.variables[column], value);
    }
    return fractions;
  }

  /** A literal for each variable. */
  rounded(): Int32Array {
    return Int32Array.from(this.variables, (variable, column) =>
      this.#values[column] > 0.5 ? variable : -variable,
    );
  }

  /** Fixes these literals, and frees all others. */
  assume(literals: Iterable<number>): void {
    const columns = this.variables.length;
    this.#lower.fill(0, 0, columns);
    this.#upper.fill(1, 0, columns);
    for (const literal of literals) {
      const column = this.#columnOf.get(Math.abs(literal));
      if (column !== undefined) this.#lower[column] = this.#upper[column] = Number(literal > 0);
    }
    const moves = new Map<number, number>();
    for (let column = 0; column < columns; column++) {
      const wanted = this.#reduced[column] < 0 ? this.#upper[column] : this.#lower[column];
      if (!this.#isBasic[column] && wanted !== this.#values[column])
        moves.set(column, wanted - this.#values[column]);
    }
    this.#move(moves);
  }

  /** Pivots until the cost is above `cutoff`, or `work` has reached `lastWork`. A later call goes on from there. */
  *solve(lastWork: number, cutoff = Infinity): Task<Outcome> {
    this.#isInfeasible = false;
    for (let pauseAt = this.work + WORK_BETWEEN_PAUSES; this.work < lastWork; ) {
      if (cutoff < Infinity && this.cost > cutoff) return "cut off";
      const leaving = this.#mostViolated();
      if (leaving === NONE) return "optimal";
      if (this.#inverse.isFull) return "too large";
      this.#isInfeasible = !this.#pivot(leaving);
      if (this.#isInfeasible) return "infeasible";
      if (this.work < pauseAt) continue;
      pauseAt = this.work + WORK_BETWEEN_PAUSES;
      yield;
    }
    return "unfinished";
  }

  /** By row, where above 0: the multipliers of Farkas' lemma after "infeasible", and else those that bound the cost. */
  multipliers(): Map<number, number> {
    const multipliers = new Map<number, number>();
    for (let row = 0, slack = this.variables.length; row < this.#rows.length; row++, slack++) {
      const multiplier = this.#isInfeasible ? -this.#rates[slack] : this.#reduced[slack];
      if (multiplier > TOLERANCE) multipliers.set(row, multiplier / this.#norms[row]);
    }
    this.work += this.#rows.length;
    return multipliers;
  }

  /** The least cost that the multipliers show under the assumptions. For a ray, it is infinite, of either sign. */
  boundBy(multipliers: ReadonlyMap<number, number>, isRay: boolean): number {
    const costs = isRay ? new Float64Array(this.#costs.length) : this.#costs.slice();
    let least = isRay ? 0 : this.#constant;
    for (const [row, multiplier] of multipliers) {
      this.#spread(this.#rows[row], -multiplier * this.#norms[row], costs, 0);
      least -= multiplier * this.#norms[row] * this.#firstSlacks[row];
    }
    for (let column = 0; column < costs.length; column++)
      least += costs[column] * (costs[column] < 0 ? this.#upper : this.#lower)[column];
    return isRay ? (least > TOLERANCE ? Infinity : -Infinity) : least;
  }

  #column(literal: number): number {
    const variable = Math.abs(literal);
    const column = this.#columnOf.get(variable) ?? this.variables.push(variable) - 1;
    this.#columnOf.set(variable, column);
    this.#columns[column] ??= { at: [], values: [] };
    return column;
  }

  /** Returns its slack where every variable is 0. */
  #addRow({ terms, least }: Linear): number {
    const { constant, weights } = normalized(terms);
    const row: Sparse = { at: [], values: [] };
    let [norm, slack] = [1, constant - least];
    for (const weight of weights.values()) norm = Math.max(norm, weight);
    for (const [literal, weight] of weights) {
      const [column, value] = [this.#column(literal), (Math.sign(literal) * weight) / norm];
      if (literal < 0) slack += weight;
      row.at.push(column);
      row.values.push(value);
      this.#columns[column].at.push(this.#rows.length);
      this.#columns[column].values.push(value);
    }
    this.#rows.push(row);
    this.#norms.push(norm);
    return slack / norm;
  }

  #start(objective: Terms): void {
    const slacks = this.#firstSlacks;
    for (const [, literal] of objective) this.#column(literal);
    const columns = this.variables.length;
    const zeros = (): Float64Array<ArrayBuffer> => new Float64Array(columns + slacks.length);
    [this.#values, this.#lower, this.#reduced] = [zeros(), zeros(), zeros()];
    [this.#rates, this.#changes] = [zeros(), zeros()];
    [this.#upper, this.#devex] = [zeros().fill(Infinity), zeros().fill(1)];
    this.#isBasic = new Uint8Array(columns + slacks.length).fill(1, columns);
    this.#values.set(slacks, columns);
    this.#costs = new Float64Array(columns);
    for (const [weight, literal] of objective) {
      this.#costs[this.#column(literal)] += Math.sign(literal) * weight;
      if (literal < 0) this.#constant += weight;
    }
    const random = new Random(0);
    // In all, the noise must stay below the least difference of two costs.
    const [noise, most] = objective.length === 0 ? [1, 1] : [PERTURBATION, 0.1 / columns];
    for (const [column, cost] of this.#costs.entries())
      this.#reduced[column] = cost + Math.min(noise * (1 + Math.abs(cost)), most) * (1 + random.fraction());
    this.assume([]);
  }

  #mostViolated(): number {
    const [values, lower, upper, devex] = [this.#values, this.#lower, this.#upper, this.#devex];
    let [worst, most] = [NONE, 0];
    for (let variable = 0; variable < values.length; variable++) {
      const excess = Math.max(lower[variable] - values[variable], values[variable] - upper[variable]);
      if (excess <= TOLERANCE || excess * excess <= most * devex[variable]) continue;
      worst = variable;
      most = (excess * excess) / devex[variable];
    }
    this.work += 8 * values.length;
    return worst;
  }

  /** Returns whether any variable can mend the leaving one. */
  #pivot(leaving: number): boolean {
    const [values, rates, changes] = [this.#values, this.#rates, this.#changes];
    const [reduced, devex] = [this.#reduced, this.#devex];
    const sign = values[leaving] < this.#lower[leaving] ? 1 : -1;
    const target = sign > 0 ? this.#lower[leaving] : this.#upper[leaving];
    this.#findRates(leaving, sign);
    const entering = this.#ratioTest(sign * (target - values[leaving]));
    if (entering === NONE) {
      rates[leaving] = -1;
      return false;
    }
    this.#findChanges(new Map([[entering, 1]]));
    const pivot = changes[leaving];
    const [primalStep, dualStep] = [(target - values[leaving]) / pivot, reduced[entering] / rates[entering]];
    const weight = devex[leaving] / (pivot * pivot);
    for (let variable = 0; variable < values.length; variable++) {
      reduced[variable] -= dualStep * rates[variable];
      const change = changes[variable];
      if (change === 0) continue;
      values[variable] += primalStep * change;
      devex[variable] = Math.max(devex[variable], weight * change * change);
    }
    [values[leaving], reduced[leaving], reduced[entering]] = [target, sign * dualStep, 0];
    devex[entering] = Math.min(Math.max(1, weight), 1e6);
    [this.#isBasic[leaving], this.#isBasic[entering]] = [0, 1];
    const columns = this.variables.length;
    this.work += this.#inverse.exchange(leaving, entering, columns, changes, rates, sign);
    return true;
  }

  /** How fast each nonbasic variable moves this basic one, times the sign. */
  #findRates(leaving: number, sign: number): void {
    const [rates, columns, inverse] = [this.#rates, this.variables.length, this.#inverse];
    const own = leaving < columns ? { at: [leaving], values: [1] } : this.#rows[leaving - columns];
    rates.fill(0);
    for (const [index, column] of own.at.entries())
      if (this.#isBasic[column]) this.work += inverse.addRow(column, sign * own.values[index], rates);
      else rates[column] = sign * own.values[index];
    for (const slack of inverse.slacks) this.#spread(this.#rows[slack - columns], -rates[slack], rates, 0);
    for (const column of inverse.columns) rates[column] = 0;
  }

  /** Flips the variables that would not mend the violation from one bound to the other, and returns the next. */
  #ratioTest(violation: number): number {
    const [values, rates, reduced] = [this.#values, this.#rates, this.#reduced];
    const [lower, upper] = [this.#lower, this.#upper];
    let candidates: { variable: number; ratio: number; rate: number }[] = [];
    let lastRatio = Infinity;
    for (let variable = 0; variable < rates.length; variable++) {
      if (rates[variable] === 0 || lower[variable] === upper[variable]) continue;
      const direction = values[variable] < upper[variable] ? 1 : -1;
      const rate = direction * rates[variable];
      const ratio = Math.max(0, direction * reduced[variable]) / rate;
      if (rate < MIN_PIVOT || ratio > lastRatio) continue;
      candidates.push({ variable, ratio, rate });
      if (rate * upper[variable] >= violation) lastRatio = ratio;
    }
    candidates = candidates.filter(({ ratio }) => ratio <= lastRatio);
    candidates.sort((first, second) => first.ratio - second.ratio || second.rate - first.rate);
    this.work += 50 * candidates.length;
    const flips = new Map<number, number>();
    let left = violation;
    for (const { variable, rate } of candidates) {
      left -= rate * upper[variable];
      if (left <= TOLERANCE) {
        this.#move(flips);
        return variable;
      }
      flips.set(variable, 1 - 2 * values[variable]);
    }
    return NONE;
  }

  #move(moves: ReadonlyMap<number, number>): void {
    if (moves.size === 0) return;
    this.#findChanges(moves);
    const [values, changes] = [this.#values, this.#changes];
    for (let variable = 0; variable < values.length; variable++) values[variable] += changes[variable];
  }

  /** How all variables change if these nonbasic ones move by so much. */
  #findChanges(moves: ReadonlyMap<number, number>): void {
    const [changes, columns, inverse] = [this.#changes, this.variables.length, this.#inverse];
    changes.fill(0);
    for (const [variable, move] of moves)
      if (variable < columns) this.#spread(this.#columns[variable], move, changes, columns);
      else changes[variable] -= move;
    for (const slack of inverse.slacks)
      if (changes[slack] !== 0) this.work += inverse.addColumn(slack, -changes[slack], changes);
    for (const column of inverse.columns)
      this.#spread(this.#columns[column], changes[column], changes, columns);
    for (const slack of inverse.slacks) changes[slack] = 0;
    for (const [variable, move] of moves) changes[variable] = move;
  }

  #spread({ at, values }: Sparse, factor: number, into: Float64Array, offset: number): void {
    if (Math.abs(factor) < 1e-12) return;
    for (let index = 0; index < at.length; index++) into[offset + at[index]] += factor * values[index];
    this.work += 2 * at.length;
  }
}
