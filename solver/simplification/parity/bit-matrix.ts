// A dense matrix over GF(2), with 32 columns in a word. Its owner brings it to row echelon form one row at a time.
//
// Invariant: a row in echelon form is zero before its pivot, and no later such row has a 1 in that column.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, trailingZeros } from "../../../wasm/target.js";
import type { Budget } from "../budget.js";

export const NO_COLUMN = -1;

export function wordsFor(bits: i32): i32 {
  return (bits + 31) >> 5;
}

export class BitMatrix {
  /** For each row that is in echelon form so far: its pivot column, or NO_COLUMN if it has none. */
  readonly pivots: IntStack = new IntStack();
  private readonly words: IntStack = new IntStack();
  private width: i32 = 0;

  constructor(private readonly budget: Budget) {}

  reset(rows: i32, columns: i32): void {
    this.width = wordsFor(columns);
    this.words.refill(rows * this.width, 0);
    this.pivots.clear();
  }

  has(row: i32, column: i32): boolean {
    return ((this.words.get(row * this.width + (column >> 5)) >> (column & 31)) & 1) === 1;
  }

  flip(row: i32, column: i32): void {
    const at = row * this.width + (column >> 5);
    if (ASSERTING) invariant(column >> 5 < this.width, "a bit lies within its row");
    this.words.set(at, this.words.get(at) ^ (1 << (column & 31)));
  }

  clearRow(row: i32): void {
    for (let word = 0; word < this.width; word++) this.words.set(row * this.width + word, 0);
  }

  /** The row's first set column from `start` on and before `end`, or NO_COLUMN. */
  nextColumn(row: i32, start: i32, end: i32): i32 {
    for (let column = start; column < end; column = (column | 31) + 1) {
      const bits = this.words.get(row * this.width + (column >> 5)) >> (column & 31);
      if (bits !== 0) return column + trailingZeros(bits) < end ? column + trailingZeros(bits) : NO_COLUMN;
    }
    return NO_COLUMN;
  }

  /** Adds rows that are in echelon form to this one, until it is zero in all their pivot columns. */
  reduce(row: i32): void {
    if (ASSERTING) invariant(row >= this.pivots.size, "a row in echelon form is not reduced again");
    const words = this.words.items;
    const width = this.width;
    for (let other = 0; other < this.pivots.size; other++) {
      const pivot = this.pivots.get(other);
      if (pivot === NO_COLUMN || !this.has(row, pivot)) continue;
      for (let word = pivot >> 5; word < width; word++)
        words[row * width + word] ^= words[other * width + word];
      this.budget.chargeWords((width - (pivot >> 5)) >> 1);
    }
    if (ASSERTING) invariant(this.isReduced(row), "a reduced row is zero in every pivot column");
    this.budget.chargeWords(this.pivots.size);
  }

  private isReduced(row: i32): boolean {
    for (let other = 0; other < this.pivots.size; other++)
      if (this.pivots.get(other) !== NO_COLUMN && this.has(row, this.pivots.get(other))) return false;
    return true;
  }
}
