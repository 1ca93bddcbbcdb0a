// Decides by the dual simplex method whether linear inequalities have a solution with every variable between 0 and 1.
// If they have none, the last row that it chose gives their Farkas multipliers. It computes in floating point, so the
// caller must check those.
//
// Each row of the tableau expresses a basic variable in the nonbasic ones, which are all 0. Variables 0 to `columns`
// - 1 are the problem's, and the rest are the slack variables of the inequalities. Upper bounds need no rows: a
// problem variable x that exceeds 1 is replaced by 1 - x, which then violates its lower bound.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Floats } from "../../../wasm/target.js";
import { ASSERTING, invariant, newFloats } from "../../../wasm/target.js";
import { Random } from "../../search/random.js";
import type { Budget } from "../budget.js";

const TOLERANCE: f64 = 1e-7;
const NONE = -1;

export class DualSimplex {
  isInfeasible: boolean = false;
  /** The Farkas multiplier of each inequality, once `isInfeasible` is set. */
  readonly multipliers: Floats;
  /** The last column holds the constants. The last row is the objective, whose random costs make cycling unlikely. */
  private readonly tableau: Floats;
  private readonly width: i32;
  private readonly basic: IntStack = new IntStack();
  private readonly nonbasic: IntStack = new IntStack();

  constructor(
    private readonly rows: i32,
    private readonly columns: i32,
    private readonly budget: Budget,
  ) {
    const tableau = newFloats((rows + 1) * (columns + 1));
    const random = new Random(0);
    this.tableau = tableau;
    this.width = columns + 1;
    this.multipliers = newFloats(rows);
    for (let row = 0; row < rows; row++) this.basic.push(columns + row);
    for (let column = 0; column < columns; column++) {
      this.nonbasic.push(column);
      tableau[rows * (columns + 1) + column] = 1 + random.fraction();
    }
  }

  /** An inequality says that its terms and its constant add up to at least 0. */
  addTerm(row: i32, column: i32, coefficient: f64): void {
    if (ASSERTING)
      invariant(row < this.rows && column >= 0 && column <= this.columns, "a term lies within the tableau");
    this.tableau[row * this.width + column] += coefficient;
  }

  addConstant(row: i32, constant: f64): void {
    this.addTerm(row, this.columns, constant);
  }

  /** Pivots once. Returns whether there is more to do. */
  step(): boolean {
    const row = this.mostViolatedRow();
    if (row === NONE) return false;
    const column = this.enteringColumn(row);
    this.isInfeasible = column === NONE;
    if (this.isInfeasible) this.readMultipliers(row);
    else this.pivot(row, column);
    return !this.isInfeasible;
  }

  private at(row: i32, column: i32): f64 {
    return this.tableau[row * this.width + column];
  }

  private mostViolatedRow(): i32 {
    let worst = NONE;
    let least = -TOLERANCE;
    for (let row = 0; row < this.rows; row++) {
      if (this.basic.get(row) < this.columns && this.at(row, this.columns) > 1 + TOLERANCE)
        this.complement(row);
      if (this.at(row, this.columns) >= least) continue;
      least = this.at(row, this.columns);
      worst = row;
    }
    return worst;
  }

  private complement(row: i32): void {
    for (let column = 0; column < this.width; column++) this.tableau[row * this.width + column] *= -1;
    this.addConstant(row, 1);
  }

  /**
   * The dual ratio test: of the nonbasic variables that would raise the row, the one that does so at the least cost.
   * If there is none, the row cannot be satisfied.
   */
  private enteringColumn(row: i32): i32 {
    let best = NONE;
    let leastCost: f64 = Infinity;
    for (let column = 0; column < this.columns; column++) {
      if (this.at(row, column) <= TOLERANCE) continue;
      const cost = this.at(this.rows, column) / this.at(row, column);
      if (cost >= leastCost) continue;
      leastCost = cost;
      best = column;
    }
    return best;
  }

  private pivot(row: i32, column: i32): void {
    const tableau = this.tableau;
    const width = this.width;
    const start = row * width;
    const divisor = -tableau[start + column];
    tableau[start + column] = -1;
    for (let index = 0; index < width; index++) tableau[start + index] /= divisor;
    for (let other = 0; other <= this.rows; other++) {
      const factor = this.at(other, column);
      if (other === row || Math.abs(factor) < TOLERANCE * TOLERANCE) continue;
      tableau[other * width + column] = 0;
      for (let index = 0; index < width; index++)
        tableau[other * width + index] += factor * tableau[start + index];
      this.budget.chargeWords(width >> 1);
    }
    this.budget.chargeWords(2 * (width + this.rows));
    const entering = this.nonbasic.get(column);
    this.nonbasic.set(column, this.basic.get(row));
    this.basic.set(row, entering);
  }

  private readMultipliers(row: i32): void {
    if (this.basic.get(row) >= this.columns) this.multipliers[this.basic.get(row) - this.columns] = 1;
    for (let column = 0; column < this.columns; column++) {
      const slack = this.nonbasic.get(column) - this.columns;
      if (slack >= 0 && this.at(row, column) < -TOLERANCE) this.multipliers[slack] = -this.at(row, column);
    }
  }
}
