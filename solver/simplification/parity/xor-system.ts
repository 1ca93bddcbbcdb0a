// The dense half of Gaussian elimination. The peeled rows cancel their pivots from the checks, which leaves a small
// matrix over the free variables. A row of it has those, then its parity, and then the checks that it is the sum of.
//
// The peeled rows are applied to 32 vectors at once: each variable has a word, with one bit for each vector.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, newInts, smaller, toFloat, trailingZeros } from "../../../wasm/target.js";
import type { Random } from "../../search/random.js";
import { variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Constraints } from "../sums/constraints.js";
import { BitMatrix, NO_COLUMN, wordsFor } from "./bit-matrix.js";
import type { Triangle } from "./triangle.js";

const LANES = 32;
const MAX_MATRIX_WORDS: f64 = 8e6;

export class XorSystem {
  /** Once the checks are eliminated: whether some add up to 0 = 1. */
  isInconsistent: boolean = false;
  /** The rows whose sum `explain` or an inconsistency has asked for. */
  readonly summands: IntStack = new IntStack();
  /** By variable. After `solve`, bit 0 is its value in a solution, and the others vary as the solutions do. */
  values: Ints = newInts(0);
  /** By variable: the vectors that hold it. All are 0 between calls. */
  private lanes: Ints = newInts(0);
  /** The variables that are no pivot of a peeled row, by column. */
  private readonly free: IntStack = new IntStack();
  private readonly matrix: BitMatrix;
  private filled: i32 = 0;

  constructor(
    private readonly xors: Constraints,
    private readonly triangle: Triangle,
    private readonly variableCount: i32,
    private readonly budget: Budget,
  ) {
    this.matrix = new BitMatrix(budget);
  }

  /** Takes the triangle's present system. Returns false if the budget would not cover it. */
  begin(): boolean {
    const triangle = this.triangle;
    const checks = triangle.checks.size;
    const columns = triangle.variables.size - triangle.pivots.size + 1 + checks;
    const words = toFloat(checks) * toFloat(wordsFor(columns));
    const ticks = (toFloat(wordsFor(checks)) * toFloat(triangle.size) + (toFloat(checks) * words) / 8) / 8;
    if (words > MAX_MATRIX_WORDS || ticks > this.budget.left()) return false;
    this.values = fittedInts(this.values, this.variableCount);
    this.lanes = fittedInts(this.lanes, this.variableCount);
    this.listFree();
    // The extra row is for `explain`.
    this.matrix.reset(checks + 1, columns);
    this.filled = 0;
    this.isInconsistent = false;
    return true;
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const checks = this.triangle.checks.size;
    if (this.filled < checks) this.fillRows(smaller(LANES, checks - this.filled));
    else if (this.matrix.pivots.size < checks) this.eliminate(this.matrix.pivots.size);
    return !this.isInconsistent && this.matrix.pivots.size < checks;
  }

  /** Finds one solution and 31 random differences between solutions, by back-substitution. */
  solve(random: Random): void {
    const triangle = this.triangle;
    const values = this.values;
    for (let column = 0; column < this.free.size; column++)
      values[this.free.get(column)] = random.below(0x7fffffff) << 1;
    for (let row = triangle.checks.size - 1; row >= 0; row--) this.solveCheck(row);
    for (let at = triangle.rows.size - 1; at >= 0; at--) {
      const row = triangle.rows.get(at);
      let value = this.xors.bound(row);
      values[triangle.pivots.get(at)] = 0;
      for (let index = 0; index < this.xors.size(row); index++)
        value ^= values[variableOf(this.xors.literal(row, index))];
      values[triangle.pivots.get(at)] = value;
    }
    this.budget.chargeWords(2 * triangle.size);
  }

  /** Looks for rows whose sum has just these variables. Returns whether there are any. */
  explain(variables: IntStack): boolean {
    const row = this.triangle.checks.size;
    this.matrix.clearRow(row);
    for (let index = 0; index < variables.size; index++) this.lanes[variables.get(index)] = 1;
    this.cancelPivots(false);
    this.moveToMatrix(row);
    this.matrix.reduce(row);
    if (this.matrix.nextColumn(row, 0, this.free.size) !== NO_COLUMN) return false;
    for (let index = 0; index < variables.size; index++) this.lanes[variables.get(index)] = 1;
    this.listSummands(row);
    return true;
  }

  private listFree(): void {
    const triangle = this.triangle;
    this.free.clear();
    for (let index = 0; index < triangle.pivots.size; index++) this.lanes[triangle.pivots.get(index)] = 1;
    for (let index = 0; index < triangle.variables.size; index++) {
      const variable = triangle.variables.get(index);
      if (this.lanes[variable] === 0) this.free.push(variable);
      this.lanes[variable] = 0;
    }
  }

  private fillRows(count: i32): void {
    let parities = 0;
    for (let lane = 0; lane < count; lane++)
      parities ^= this.addRow(this.triangle.checks.get(this.filled + lane), 1 << lane);
    parities ^= this.cancelPivots(false);
    this.moveToMatrix(this.filled);
    for (let lane = 0; lane < count; lane++) {
      const row = this.filled++;
      if (((parities >> lane) & 1) === 1) this.matrix.flip(row, this.free.size);
      this.matrix.flip(row, this.free.size + 1 + row);
    }
  }

  /** Adds the row to those vectors. Returns the ones whose parity that flips. */
  private addRow(row: i32, lanes: i32): i32 {
    for (let index = 0; index < this.xors.size(row); index++)
      this.lanes[variableOf(this.xors.literal(row, index))] ^= lanes;
    return this.xors.bound(row) === 1 ? lanes : 0;
  }

  /** Leaves the vectors with free variables only. Returns the ones whose parity that flips. */
  private cancelPivots(listsRows: boolean): i32 {
    const triangle = this.triangle;
    let parities = 0;
    for (let at = 0; at < triangle.rows.size; at++) {
      const lanes = this.lanes[triangle.pivots.get(at)];
      if (lanes === 0) continue;
      parities ^= this.addRow(triangle.rows.get(at), lanes);
      if (listsRows) this.summands.push(triangle.rows.get(at));
    }
    this.budget.chargeWords(triangle.size);
    return parities;
  }

  private moveToMatrix(firstRow: i32): void {
    for (let column = 0; column < this.free.size; column++) {
      const variable = this.free.get(column);
      for (let lanes = this.lanes[variable]; lanes !== 0; lanes ^= 1 << trailingZeros(lanes)) {
        this.matrix.flip(firstRow + trailingZeros(lanes), column);
        this.budget.chargeWords(1);
      }
      this.lanes[variable] = 0;
    }
  }

  private eliminate(row: i32): void {
    this.matrix.reduce(row);
    const pivot = this.matrix.nextColumn(row, 0, this.free.size);
    this.matrix.pivots.push(pivot);
    this.isInconsistent = pivot === NO_COLUMN && this.matrix.has(row, this.free.size);
    if (this.isInconsistent) this.listSummands(row);
  }

  /** The checks that the matrix row is the sum of, and the peeled rows that cancel what they and vector 0 leave. */
  private listSummands(row: i32): void {
    const checks = this.triangle.checks;
    this.summands.clear();
    for (let check = 0; check < checks.size; check++) {
      if (!this.matrix.has(row, this.free.size + 1 + check)) continue;
      this.summands.push(checks.get(check));
      this.addRow(checks.get(check), 1);
    }
    this.cancelPivots(true);
  }

  private solveCheck(row: i32): void {
    const matrix = this.matrix;
    const end = this.free.size;
    const pivot = matrix.pivots.get(row);
    if (pivot === NO_COLUMN) return;
    let value = matrix.has(row, end) ? 1 : 0;
    let column = matrix.nextColumn(row, pivot + 1, end);
    for (; column !== NO_COLUMN; column = matrix.nextColumn(row, column + 1, end))
      value ^= this.values[this.free.get(column)];
    this.values[this.free.get(pivot)] = value;
    this.budget.chargeWords(end - pivot);
  }
}
