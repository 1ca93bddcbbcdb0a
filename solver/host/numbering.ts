// The engine numbers the variables that occur from 0, so that its memory follows the formula's
// content and not the size of a number in it. Those of each batch are numbered in their order.

import { IntList } from "../../base/int-list.js";
import { isNegative, NO_LITERAL, negated, positive, variableOf } from "../state/literal.js";

const LITERALS_BETWEEN_PAUSES = 1 << 18;
const MIN_DIRECT_VARIABLES = 1 << 10;

// What the tables hold for a name, other than 1 more than its variable.
const UNKNOWN = 0;
const NEW = -1;

export class Numbering {
  /** By variable of the engine: its number in the formula. */
  readonly names = new IntList();
  private direct = new Int32Array(0);
  private readonly beyond = new Map<number, number>();
  /** Ascending. Until a later batch brings a lower name, that is the order of `names`. */
  private sortedExternals: Int32Array | undefined;

  /** Takes the size of the first batch. */
  constructor(maxVariable: number, literals: number) {
    this.reserve(maxVariable, literals);
  }

  /** Takes the size of all batches so far, so that a formula that grows keeps out of the slower map. */
  reserve(maxVariable: number, literals: number): void {
    const length = Math.min(maxVariable, 4 * literals) + MIN_DIRECT_VARIABLES;
    if (length <= this.direct.length) return;
    const direct = new Int32Array(Math.max(length, 2 * this.direct.length));
    direct.set(this.direct);
    this.direct = direct;
    for (const [name, entry] of this.beyond) {
      if (name < direct.length && this.beyond.delete(name)) direct[name] = entry;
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
    const name = this.names.items[variableOf(literal)];
    return isNegative(literal) ? -name : name;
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
      const name = Math.abs(literals[index]);
      if (name === 0 || this.get(name) !== UNKNOWN) continue;
      this.set(name, NEW);
      this.names.push(name);
    }
  }

  private get(name: number): number {
    return name < this.direct.length ? this.direct[name] : (this.beyond.get(name) ?? UNKNOWN);
  }

  private set(name: number, entry: number): void {
    if (name < this.direct.length) this.direct[name] = entry;
    else this.beyond.set(name, entry);
  }
}
