// Refutes cardinality constraints that form no bipartite graph. By Farkas' lemma, if their linear relaxation is
// infeasible, then some sum of them with nonnegative multipliers is contradictory. When each pigeon takes two holes,
// for example, the pigeons' clauses get the multiplier 2.
//
// For each component, the simplex method finds such multipliers in floating point. They are rounded to small
// integers, and the sum is checked in integer arithmetic before its proof begins.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, toFloat, toInt } from "../../../wasm/target.js";
import { isNegative, variableOf } from "../../state/literal.js";
import type { Statistics } from "../../statistics.js";
import type { ReasoningRun } from "../sums/reasoning-run.js";
import type { Resumable } from "../sums/resumable.js";
import type { AtLeastFinder } from "./at-least.js";
import type { Component } from "./component.js";
import { DualSimplex } from "./simplex.js";

/** Larger multipliers would make the BDDs too wide. */
const MAX_MULTIPLIER = 24;
/** The budget grows by this much, once, when a component first reaches the simplex method. */
const SIMPLEX_TICKS: f64 = 3e5;

export class FarkasSearch implements Resumable {
  private seeds: i32 = 0;
  private isGrowing: boolean = false;
  private simplex: DualSimplex | null = null;
  private hasExtended: boolean = false;
  /** The integer multiplier of each row, and the coefficient of each column in their sum. */
  private readonly multipliers: IntStack = new IntStack();
  private readonly coefficients: IntStack = new IntStack();

  constructor(
    private readonly atLeast: AtLeastFinder,
    private readonly component: Component,
    private readonly minHoles: i32,
    private readonly run: ReasoningRun,
    private readonly statistics: Statistics,
  ) {}

  step(): boolean {
    const simplex = this.simplex;
    const bySize = this.atLeast.bySize;
    if (simplex) {
      if (simplex.step()) return true;
      this.simplex = null;
      if (simplex.isInfeasible && this.roundMultipliers(simplex)) this.refute();
    } else if (this.isGrowing) {
      this.isGrowing = this.component.grow();
      // Later seeds would only gather the rest of the same large component, so the search ends here.
      if (this.component.isTooLarge()) return false;
      if (!this.isGrowing) this.beginSimplex();
    } else if (this.seeds < bySize.size)
      this.isGrowing = this.component.seed(bySize.item(bySize.size - ++this.seeds));
    else return false;
    return true;
  }

  /** Writes the rows as inequalities over variables, with 1 - x for a negative literal. */
  private beginSimplex(): void {
    const rows = this.component.rows;
    const budget = this.run.budget;
    this.multipliers.refill(rows.count, 1);
    if (this.capacity() < this.minHoles) return;
    if (!this.hasExtended) budget.extend(SIMPLEX_TICKS);
    this.hasExtended = true;
    const simplex = new DualSimplex(rows.count, this.component.columns.size, budget);
    for (let row = 0; row < rows.count; row++) {
      simplex.addConstant(row, -toFloat(rows.bound(row)));
      for (let index = 0; index < rows.size(row); index++) {
        const literal = rows.literal(row, index);
        simplex.addTerm(row, this.columnOf(literal), isNegative(literal) ? -1 : 1);
        if (isNegative(literal)) simplex.addConstant(row, 1);
      }
    }
    budget.chargeWords((rows.count * this.component.columns.size) >> 2);
    this.simplex = simplex;
  }

  /** The total capacity of the holes whose multiplier is not 0. */
  private capacity(): i32 {
    const rows = this.component.rows;
    let capacity = 0;
    for (let row = 0; row < rows.count; row++)
      if (this.multipliers.get(row) > 0 && this.isHole(row)) capacity += rows.size(row) - rows.bound(row);
    return capacity;
  }

  /** A row that is no clause counts as a hole: an at-most constraint on its negated literals. */
  private isHole(row: i32): boolean {
    return this.component.rows.bound(row) > 1;
  }

  private columnOf(literal: i32): i32 {
    return this.component.columns.first(variableOf(literal));
  }

  /**
   * Scales the simplex method's multipliers so that the largest is 1, 2, 3 and so on, and rounds them, until the sum
   * is contradictory. Returns whether it is, with enough holes to be worth a proof.
   */
  private roundMultipliers(simplex: DualSimplex): boolean {
    let largest: f64 = 0;
    for (let row = 0; row < this.multipliers.size; row++)
      largest = Math.max(largest, simplex.multipliers[row]);
    for (let scale = 1; scale <= MAX_MULTIPLIER; scale++) {
      for (let row = 0; row < this.multipliers.size; row++)
        this.multipliers.set(row, toInt((toFloat(scale) * simplex.multipliers[row]) / largest + 0.5));
      if (this.isContradictory()) return this.capacity() >= this.minHoles;
    }
    return false;
  }

  /** Whether the sum of the rows, times their multipliers, has negative slack. */
  private isContradictory(): boolean {
    const rows = this.component.rows;
    const coefficients = this.coefficients;
    let slack = 0;
    coefficients.refill(this.component.columns.size, 0);
    for (let row = 0; row < rows.count; row++) {
      const multiplier = this.multipliers.get(row);
      if (ASSERTING)
        invariant(
          multiplier >= 0 && multiplier <= MAX_MULTIPLIER,
          "a Farkas multiplier is small and not negative",
        );
      slack -= multiplier * rows.bound(row);
      for (let index = 0; index < rows.size(row); index++) {
        const literal = rows.literal(row, index);
        const column = this.columnOf(literal);
        coefficients.set(column, coefficients.get(column) + (isNegative(literal) ? -multiplier : multiplier));
        if (isNegative(literal)) slack += multiplier;
      }
    }
    for (let column = 0; column < coefficients.size; column++) slack += larger(0, coefficients.get(column));
    this.run.budget.chargeWords(4 * rows.literals.size);
    return slack < 0;
  }

  private refute(): void {
    const prover = this.run.beginRefutation(false);
    for (let row = 0; row < this.multipliers.size; row++) {
      if (this.multipliers.get(row) === 0) continue;
      prover.add(this.component.rows, row, this.multipliers.get(row));
      if (!this.isHole(row)) this.statistics.pigeons++;
    }
  }
}
