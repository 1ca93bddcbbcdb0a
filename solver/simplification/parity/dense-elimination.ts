// The dense phase of structured Gaussian elimination. Adding peeled rows to the deferred rows cancels all pivots from
// them. What is left is a small matrix over the other variables, here called free, and it is brought to row echelon
// form. A row of the matrix has a column for each free variable, one for its parity, and one for each deferred row,
// to record which of those it is the sum of.
//
// The peeled rows are added to 32 vectors at once. Each variable has a word, and each bit of that word, a lane,
// belongs to one vector.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import {
  ASSERTING,
  fittedInts,
  invariant,
  newInts,
  smaller,
  toFloat,
  trailingZeros,
} from "../../../wasm/target.js";
import type { Random } from "../../search/random.js";
import { variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { ConstraintList } from "../sums/constraint-list.js";
import { BitMatrix, NO_COLUMN, wordsFor } from "./bit-matrix.js";
import type { SparseElimination } from "./sparse-elimination.js";

const LANES = 32;
const MAX_MATRIX_WORDS: f64 = 8e6;

export class DenseElimination {
  /** Whether elimination has found rows that add up to 0 = 1. */
  isInconsistent: boolean = false;
  /** The XORs that add up to 0 = 1, or to the sum that `findSum` has found. */
  readonly summands: IntStack = new IntStack();
  /**
   * By variable, after `solve`. Bit 0 is its value in one solution. The other 31 bits are its signature: its values
   * in 31 random solutions of the homogeneous system.
   */
  values: Ints = newInts(0);
  /** By variable: a bit for each vector that contains it. All words are 0 between calls. */
  private lanes: Ints = newInts(0);
  /** The variables that are no pivot of a peeled row, by column. */
  private readonly free: IntStack = new IntStack();
  private readonly matrix: BitMatrix;
  /** How many deferred rows have been copied into the matrix. */
  private filled: i32 = 0;

  constructor(
    private readonly xors: ConstraintList,
    private readonly sparse: SparseElimination,
    private readonly variableCount: i32,
    private readonly budget: Budget,
  ) {
    this.matrix = new BitMatrix(budget);
  }

  /**
   * Takes over the system that the sparse phase has just finished. Returns false if it is too large for the budget.
   */
  begin(): boolean {
    const sparse = this.sparse;
    const deferredRows = sparse.deferredRows.size;
    const columns = sparse.variables.size - sparse.pivots.size + 1 + deferredRows;
    const words = toFloat(deferredRows) * toFloat(wordsFor(columns));
    const ticks =
      (toFloat(wordsFor(deferredRows)) * toFloat(sparse.size) + (toFloat(deferredRows) * words) / 8) / 8;
    if (words > MAX_MATRIX_WORDS || ticks > this.budget.left()) return false;
    this.values = fittedInts(this.values, this.variableCount);
    this.lanes = fittedInts(this.lanes, this.variableCount);
    this.listFree();
    if (ASSERTING)
      invariant(
        this.free.size + 1 + deferredRows === columns,
        "each variable is free or the pivot of one row",
      );
    // The extra row is for `findSum`.
    this.matrix.reset(deferredRows + 1, columns);
    this.filled = 0;
    this.isInconsistent = false;
    return true;
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const deferredRows = this.sparse.deferredRows.size;
    if (this.filled < deferredRows) this.fillRows(smaller(LANES, deferredRows - this.filled));
    else if (this.matrix.pivots.size < deferredRows) this.eliminate(this.matrix.pivots.size);
    return !this.isInconsistent && this.matrix.pivots.size < deferredRows;
  }

  /** Fills `values` by back-substitution, first through the matrix and then through the peeled rows. */
  solve(random: Random): void {
    const sparse = this.sparse;
    const values = this.values;
    for (let column = 0; column < this.free.size; column++)
      values[this.free.get(column)] = random.below(0x7fffffff) << 1;
    for (let row = sparse.deferredRows.size - 1; row >= 0; row--) this.backSubstitute(row);
    for (let at = sparse.rows.size - 1; at >= 0; at--) {
      const row = sparse.rows.get(at);
      let value = this.xors.bound(row);
      values[sparse.pivots.get(at)] = 0;
      for (let index = 0; index < this.xors.size(row); index++)
        value ^= values[variableOf(this.xors.literal(row, index))];
      values[sparse.pivots.get(at)] = value;
    }
    if (ASSERTING)
      invariant(
        this.areSatisfied(sparse.rows) && this.areSatisfied(sparse.deferredRows),
        "back-substitution satisfies every XOR",
      );
    this.budget.chargeWords(2 * sparse.size);
  }

  /**
   * Looks for XORs whose sum has exactly these variables. Returns whether there are any, and lists them in
   * `summands`.
   */
  findSum(variables: IntStack): boolean {
    const row = this.sparse.deferredRows.size;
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
    const sparse = this.sparse;
    this.free.clear();
    for (let index = 0; index < sparse.pivots.size; index++) this.lanes[sparse.pivots.get(index)] = 1;
    for (let index = 0; index < sparse.variables.size; index++) {
      const variable = sparse.variables.get(index);
      if (this.lanes[variable] === 0) this.free.push(variable);
      this.lanes[variable] = 0;
    }
  }

  /** Cancels the pivots from the next `count` deferred rows, one in each lane, and copies them into the matrix. */
  private fillRows(count: i32): void {
    let parities = 0;
    for (let lane = 0; lane < count; lane++)
      parities ^= this.addRow(this.sparse.deferredRows.get(this.filled + lane), 1 << lane);
    parities ^= this.cancelPivots(false);
    this.moveToMatrix(this.filled);
    for (let lane = 0; lane < count; lane++) {
      const row = this.filled++;
      if (((parities >> lane) & 1) === 1) this.matrix.flip(row, this.free.size);
      this.matrix.flip(row, this.free.size + 1 + row);
    }
  }

  /** Adds an XOR to the vectors in these lanes. Returns the lanes whose parity it flips. */
  private addRow(row: i32, lanes: i32): i32 {
    for (let index = 0; index < this.xors.size(row); index++)
      this.lanes[variableOf(this.xors.literal(row, index))] ^= lanes;
    return this.xors.bound(row) === 1 ? lanes : 0;
  }

  /**
   * Adds peeled rows to the vectors until they have only free variables. Returns the lanes whose parity has flipped.
   * With `listsRows`, the rows that it adds go to `summands`.
   */
  private cancelPivots(listsRows: boolean): i32 {
    const sparse = this.sparse;
    let parities = 0;
    for (let at = 0; at < sparse.rows.size; at++) {
      const lanes = this.lanes[sparse.pivots.get(at)];
      if (lanes === 0) continue;
      parities ^= this.addRow(sparse.rows.get(at), lanes);
      if (listsRows) this.summands.push(sparse.rows.get(at));
    }
    this.budget.chargeWords(sparse.size);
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

  /**
   * Lists the XORs that a matrix row stands for: the deferred rows that it records, and the peeled rows that cancel
   * their pivots. Lane 0 must hold the variables that the sum is meant to have, so that everything cancels.
   */
  private listSummands(row: i32): void {
    const deferredRows = this.sparse.deferredRows;
    this.summands.clear();
    for (let deferred = 0; deferred < deferredRows.size; deferred++) {
      if (!this.matrix.has(row, this.free.size + 1 + deferred)) continue;
      this.summands.push(deferredRows.get(deferred));
      this.addRow(deferredRows.get(deferred), 1);
    }
    this.cancelPivots(true);
    if (ASSERTING) invariant(this.areLanesEmpty(), "the summands add up to exactly the wanted variables");
  }

  private backSubstitute(row: i32): void {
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

  /** Whether bit 0 of `values` satisfies these XORs, and each other bit satisfies their homogeneous form. */
  private areSatisfied(rows: IntStack): boolean {
    for (let at = 0; at < rows.size; at++) {
      const row = rows.get(at);
      let sum = 0;
      for (let index = 0; index < this.xors.size(row); index++)
        sum ^= this.values[variableOf(this.xors.literal(row, index))];
      if (sum !== this.xors.bound(row)) return false;
    }
    return true;
  }

  private areLanesEmpty(): boolean {
    const variables = this.sparse.variables;
    for (let index = 0; index < variables.size; index++)
      if (this.lanes[variables.get(index)] !== 0) return false;
    return true;
  }
}
