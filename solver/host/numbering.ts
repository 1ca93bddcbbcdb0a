// The engine numbers the variables that occur from 0, so that its memory depends on how many there are
// and not on the largest external variable. The new variables of a batch are numbered in ascending order,
// after all that the engine has by then. Its extension variables are not known here.

import { IntList } from "../../base/int-list.js";
import type { Task } from "../../base/task.js";
import { positive } from "../state/literal.js";

const MIN_DENSE_VARIABLES = 1 << 10;
const VARIABLES_BETWEEN_PAUSES = 1 << 18;

// The tables map an external variable to 1 more than the engine's, or to one of these.
const UNKNOWN = 0;
const NEW = -1;

const NONE: Int32Array = new Int32Array(0);

function markNew(literals: Int32Array, table: Int32Array): void {
  for (let index = 0; index < literals.length; index++) table[Math.abs(literals[index])] = NEW;
}

export class Numbering {
  /** The formula's variables, in the engine's order. */
  readonly externals = new IntList();
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();
  private isInOrder = true;
  /** Unless `externals` is in order: a sorted copy, as of the last time that one was asked for. */
  private sorted = NONE;

  /** Numbers the variables of the first formula, which has so many literals. It pauses between batches. */
  static *of(batches: Iterable<Int32Array>, maxVariable: number, literals: number): Task<Numbering> {
    const numbering = new Numbering();
    numbering.reserve(maxVariable, literals);
    if (maxVariable >= numbering.dense.length) yield* numbering.extend(batches, 0);
    else yield* numbering.numberDensely(batches, maxVariable);
    return numbering;
  }

  /** Takes the total size of all batches, and grows the array so that few variables need the slower map. */
  reserve(maxVariable: number, literals: number): void {
    const length = Math.min(maxVariable, 4 * literals) + MIN_DENSE_VARIABLES;
    if (length <= this.dense.length) return;
    const dense = new Int32Array(Math.max(length, 2 * this.dense.length));
    dense.set(this.dense);
    this.dense = dense;
    for (const [external, entry] of this.sparse) {
      if (external < dense.length && this.sparse.delete(external)) dense[external] = entry;
    }
  }

  /**
   * Numbers the new variables among these literals, from `first` on, and returns them. Zeros are passed over.
   * It pauses between batches.
   */
  *extend(batches: Iterable<Int32Array>, first: number): Task<Int32Array> {
    const { externals } = this;
    const known = externals.size;
    let count = 0;
    for (const literals of batches) {
      if (count++ > 0) yield;
      this.noteNew(literals);
    }
    if (externals.size === known) return NONE;
    const added = externals.items.subarray(known, externals.size).sort();
    for (let index = 0; index < added.length; index++) this.set(added[index], first + index + 1);
    if (known > 0 && added[0] < externals.items[known - 1]) this.isInOrder = false;
    return added;
  }

  knows(literals: Int32Array): boolean {
    for (let index = 0; index < literals.length; index++)
      if (this.get(Math.abs(literals[index])) === UNKNOWN) return false;
    return true;
  }

  /** The engine's variable, or -1 if it has none for this one. */
  variableFor(external: number): number {
    return this.get(external) - 1;
  }

  /** Writes the formula's literals as the engine's, and each closing 0 as NO_LITERAL. */
  translate(literals: Int32Array, into: Int32Array): void {
    const { dense } = this;
    // Signs and zeros take no branch, which the processor could not predict. The last term is NO_LITERAL for a 0, and else 0.
    for (let index = 0; index < literals.length; index++) {
      const sign = literals[index] >> 31;
      const external = (literals[index] ^ sign) - sign;
      const entry = external < dense.length ? dense[external] : this.get(external);
      into[index] = (positive(entry - 1) - sign) | ((external - 1) >> 31);
    }
  }

  /** The formula's variables. The array is lent. */
  ascending(): Int32Array {
    if (this.isInOrder) return this.externals.view();
    if (this.sorted.length < this.externals.size) this.sorted = this.externals.copy().sort();
    return this.sorted;
  }

  /** The array has room for every variable, so a sweep over it finds them in order. */
  private *numberDensely(batches: Iterable<Int32Array>, maxVariable: number): Task<void> {
    const { dense, externals } = this;
    let count = 0;
    for (const literals of batches) {
      if (count++ > 0) yield;
      markNew(literals, dense);
    }
    dense[0] = UNKNOWN;
    externals.reserve(maxVariable);
    for (let first = 1; first <= maxVariable; first += VARIABLES_BETWEEN_PAUSES) {
      if (first > 1) yield;
      this.numberMarked(first, Math.min(first + VARIABLES_BETWEEN_PAUSES - 1, maxVariable));
    }
  }

  private numberMarked(first: number, last: number): void {
    const { dense, externals } = this;
    for (let external = first; external <= last; external++) {
      if (dense[external] !== NEW) continue;
      externals.push(external);
      dense[external] = externals.size;
    }
  }

  private noteNew(literals: Int32Array): void {
    for (let index = 0; index < literals.length; index++) {
      const external = Math.abs(literals[index]);
      if (external === 0 || this.get(external) !== UNKNOWN) continue;
      this.set(external, NEW);
      this.externals.push(external);
    }
  }

  private get(external: number): number {
    return external < this.dense.length ? this.dense[external] : (this.sparse.get(external) ?? UNKNOWN);
  }

  private set(external: number, entry: number): void {
    if (external < this.dense.length) this.dense[external] = entry;
    else this.sparse.set(external, entry);
  }
}
