// Decides whether linear inequalities have a solution between 0 and 1, by the dual simplex method: Gaussian
// elimination whose pivots a violated bound chooses. If there is none, a row shows which multiples of the
// inequalities add up to a contradiction. It computes in floating point, so the caller must check them.
//
// Each row gives a basic variable in terms of the others, which are all 0. Variables 0 to `columns` - 1 are the
// problem's, and the rest are the inequalities' slacks. One of the problem's that passes 1 is replaced by 1 minus it.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Floats } from "../../../wasm/target.js";
import { newFloats } from "../../../wasm/target.js";
import { Random } from "../../search/random.js";
import type { Budget } from "../budget.js";

const TOLERANCE: f64 = 1e-7;
const NONE = -1;

export class Simplex {
  isInfeasible: boolean = false;
  /** By inequality, once it is infeasible. */
  readonly multipliers: Floats;
  /** Each row ends in its constant. The last row is a random objective, which keeps the pivots from going in circles. */
  private readonly table: Floats;
  private readonly width: i32;
  private readonly basic: IntStack = new IntStack();
  private readonly nonbasic: IntStack = new IntStack();

  constructor(
    private readonly rows: i32,
    private readonly columns: i32,
    private readonly budget: Budget,
  ) {
    const table = newFloats((rows + 1) * (columns + 1));
    const random = new Random(0);
    this.table = table;
    this.width = columns + 1;
    this.multipliers = newFloats(rows);
    for (let row = 0; row < rows; row++) this.basic.push(columns + row);
    for (let column = 0; column < columns; column++) {
      this.nonbasic.push(column);
      table[rows * (columns + 1) + column] = 1 + random.fraction();
    }
  }

  /** An inequality says that its terms and its constant add up to at least 0. */
  addTerm(row: i32, column: i32, coefficient: f64): void {
    this.table[row * this.width + column] += coefficient;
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
    return this.table[row * this.width + column];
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
    for (let column = 0; column < this.width; column++) this.table[row * this.width + column] *= -1;
    this.addConstant(row, 1);
  }

  /** Of the variables that would raise the row, the one that does so at the least cost. */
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
    const table = this.table;
    const width = this.width;
    const start = row * width;
    const divisor = -table[start + column];
    table[start + column] = -1;
    for (let index = 0; index < width; index++) table[start + index] /= divisor;
    for (let other = 0; other <= this.rows; other++) {
      const factor = this.at(other, column);
      if (other === row || Math.abs(factor) < TOLERANCE * TOLERANCE) continue;
      table[other * width + column] = 0;
      for (let index = 0; index < width; index++)
        table[other * width + index] += factor * table[start + index];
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
