// Looks for contradictory multiples of cardinality constraints that form no bipartite graph, by elimination. Two
// holes for each pigeon is such a case: the pigeons' clauses count twice.

import { IntStack } from "../../../wasm/int-stack.js";
import { larger, toFloat, toInt } from "../../../wasm/target.js";
import { isNegative, variableOf } from "../../state/literal.js";
import type { Statistics } from "../../statistics.js";
import type { Inquiry } from "../sums/inquiry.js";
import type { Job } from "../sums/job.js";
import type { Cluster } from "./cluster.js";
import type { Demands } from "./demands.js";
import { Simplex } from "./simplex.js";

/** Multipliers above this would make the diagrams too wide. */
const MAX_WEIGHT = 24;
/** The first cluster that is small enough may take this much more. */
const SIMPLEX_TICKS: f64 = 3e5;

export class Combiner implements Job {
  private seeds: i32 = 0;
  private isGrowing: boolean = false;
  private simplex: Simplex | null = null;
  private hasExtended: boolean = false;
  /** By row, and by column. */
  private readonly weights: IntStack = new IntStack();
  private readonly coefficients: IntStack = new IntStack();

  constructor(
    private readonly pool: Demands,
    private readonly cluster: Cluster,
    private readonly minHoles: i32,
    private readonly inquiry: Inquiry,
    private readonly statistics: Statistics,
  ) {}

  step(): boolean {
    const simplex = this.simplex;
    const bySize = this.pool.bySize;
    if (simplex) {
      if (simplex.step()) return true;
      this.simplex = null;
      if (simplex.isInfeasible && this.roundMultipliers(simplex)) this.refute();
    } else if (this.isGrowing) {
      this.isGrowing = this.cluster.grow();
      // The rest of a large cluster would only be met again, piece by piece.
      if (this.cluster.isTooLarge()) return false;
      if (!this.isGrowing) this.beginSimplex();
    } else if (this.seeds < bySize.size)
      this.isGrowing = this.cluster.seed(bySize.item(bySize.size - ++this.seeds));
    else return false;
    return true;
  }

  private beginSimplex(): void {
    const rows = this.cluster.rows;
    const budget = this.inquiry.budget;
    this.weights.refill(rows.count, 1);
    if (this.places() < this.minHoles) return;
    if (!this.hasExtended) budget.extend(SIMPLEX_TICKS);
    this.hasExtended = true;
    const simplex = new Simplex(rows.count, this.cluster.columns.size, budget);
    for (let row = 0; row < rows.count; row++) {
      simplex.addConstant(row, -toFloat(rows.bound(row)));
      for (let index = 0; index < rows.size(row); index++) {
        const literal = rows.literal(row, index);
        simplex.addTerm(row, this.columnOf(literal), isNegative(literal) ? -1 : 1);
        if (isNegative(literal)) simplex.addConstant(row, 1);
      }
    }
    budget.chargeWords((rows.count * this.cluster.columns.size) >> 2);
    this.simplex = simplex;
  }

  /** How many literals the holes among the weighted rows allow. */
  private places(): i32 {
    const rows = this.cluster.rows;
    let places = 0;
    for (let row = 0; row < rows.count; row++)
      if (this.weights.get(row) > 0 && this.isHole(row)) places += rows.size(row) - rows.bound(row);
    return places;
  }

  private isHole(row: i32): boolean {
    return this.cluster.rows.bound(row) > 1;
  }

  private columnOf(literal: i32): i32 {
    return this.cluster.columns.first(variableOf(literal));
  }

  /** Seeks the smallest integers in about the same proportions whose sum is contradictory. */
  private roundMultipliers(simplex: Simplex): boolean {
    let largest: f64 = 0;
    for (let row = 0; row < this.weights.size; row++) largest = Math.max(largest, simplex.multipliers[row]);
    for (let scale = 1; scale <= MAX_WEIGHT; scale++) {
      for (let row = 0; row < this.weights.size; row++)
        this.weights.set(row, toInt((toFloat(scale) * simplex.multipliers[row]) / largest + 0.5));
      if (this.isContradictory()) return this.places() >= this.minHoles;
    }
    return false;
  }

  private isContradictory(): boolean {
    const rows = this.cluster.rows;
    const coefficients = this.coefficients;
    let slack = 0;
    coefficients.refill(this.cluster.columns.size, 0);
    for (let row = 0; row < rows.count; row++) {
      const weight = this.weights.get(row);
      slack -= weight * rows.bound(row);
      for (let index = 0; index < rows.size(row); index++) {
        const literal = rows.literal(row, index);
        const column = this.columnOf(literal);
        coefficients.set(column, coefficients.get(column) + (isNegative(literal) ? -weight : weight));
        if (isNegative(literal)) slack += weight;
      }
    }
    for (let column = 0; column < coefficients.size; column++) slack += larger(0, coefficients.get(column));
    this.inquiry.budget.chargeWords(4 * rows.literals.size);
    return slack < 0;
  }

  private refute(): void {
    const prover = this.inquiry.beginRefutation(false);
    for (let row = 0; row < this.weights.size; row++) {
      if (this.weights.get(row) === 0) continue;
      prover.add(this.cluster.rows, row, this.weights.get(row));
      if (!this.isHole(row)) this.statistics.pigeons++;
    }
  }
}
