// The engine numbers the variables that occur from 0, so that its memory depends on how many there are
// and not on the largest external variable. The new variables of a batch are numbered in ascending order.

import { IntList } from "../../base/int-list.js";
import { isNegative, NO_LITERAL, negated, positive, variableOf } from "../state/literal.js";

const LITERALS_BETWEEN_PAUSES = 1 << 18;
const MIN_DENSE_VARIABLES = 1 << 10;

// The tables map an external variable to 1 more than the engine's, or to one of these.
const UNKNOWN = 0;
const NEW = -1;

export class Numbering {
  /** By variable of the engine: the external variable, which is its number in the formula. */
  readonly names = new IntList();
  private dense = new Int32Array(0);
  private readonly sparse = new Map<number, number>();
  /** `names` in ascending order. Undefined as long as `names` itself is sorted. */
  private sortedExternals: Int32Array | undefined;

  /** Takes the size of the first batch. */
  constructor(maxVariable: number, literals: number) {
    this.reserve(maxVariable, literals);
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

  /** Numbers the new variables among these literals. Zeros are passed over. */
  *extend(literals: Int32Array): Generator<void, void, void> {
    const { names } = this;
    const known = names.size;
    for (let start = 0; start < literals.length; start += LITERALS_BETWEEN_PAUSES) {
      if (start > 0) yield;
      this.noteNew(literals, start, Math.min(start + LITERALS_BETWEEN_PAUSES, literals.length));
    }
    if (names.size === known) return;
    names.items.subarray(known, names.size).sort();
    for (let variable = known; variable < names.size; variable++)
      this.set(names.items[variable], variable + 1);
    if (this.sortedExternals || (known > 0 && names.items[known] < names.items[known - 1])) {
      this.sortedExternals = names.copy().sort();
    }
  }

  /** Writes the formula's literals as the engine's, and each closing 0 as NO_LITERAL. */
  translate(literals: Int32Array, into: Int32Array): void {
    for (let index = 0; index < literals.length; index++) {
      const literal = literals[index];
      if (literal === 0) into[index] = NO_LITERAL;
      else {
        const variable = positive(this.get(Math.abs(literal)) - 1);
        into[index] = literal < 0 ? negated(variable) : variable;
      }
    }
  }

  /** The formula's literal for one of the engine. */
  name(literal: number): number {
    const external = this.names.items[variableOf(literal)];
    return isNegative(literal) ? -external : external;
  }

  /** The formula's literals that are true under the engine's values, by ascending variable. */
  model(values: Int8Array): Int32Array {
    const model = this.sortedExternals?.slice() ?? this.names.copy();
    for (let index = 0; index < model.length; index++) {
      if (values[positive(this.get(model[index]) - 1)] <= 0) model[index] = -model[index];
    }
    return model;
  }

  private noteNew(literals: Int32Array, start: number, end: number): void {
    for (let index = start; index < end; index++) {
      const external = Math.abs(literals[index]);
      if (external === 0 || this.get(external) !== UNKNOWN) continue;
      this.set(external, NEW);
      this.names.push(external);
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
