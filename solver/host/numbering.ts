// The engine numbers the variables that occur from 0, in their order, so that its memory follows
// the formula's content and not the size of a number in it.

import type { Formula } from "../../proof/formula.js";
import { NO_LITERAL, negated, positive } from "../state/literal.js";

const LITERALS_BETWEEN_PAUSES = 1 << 18;

/** From a variable of the formula to one of the engine. */
interface Table {
  add(name: number): void;
  /** Numbers the added variables, and returns their names. */
  close(): Int32Array;
  get(name: number): number;
}

class DenseTable implements Table {
  private readonly variables: Int32Array;

  constructor(maxVariable: number) {
    this.variables = new Int32Array(maxVariable + 1);
  }

  add(name: number): void {
    this.variables[name] = 1;
  }

  close(): Int32Array {
    const { variables } = this;
    const names = new Int32Array(variables.length);
    let count = 0;
    for (let name = 1; name < variables.length; name++) {
      if (variables[name] === 0) continue;
      names[count] = name;
      variables[name] = count++;
    }
    return names.subarray(0, count);
  }

  get(name: number): number {
    return this.variables[name];
  }
}

class SparseTable implements Table {
  private readonly variables = new Map<number, number>();

  add(name: number): void {
    this.variables.set(name, 0);
  }

  close(): Int32Array {
    const names = Int32Array.from(this.variables.keys()).sort();
    for (const [variable, name] of names.entries()) this.variables.set(name, variable);
    return names;
  }

  get(name: number): number {
    return this.variables.get(name) as number;
  }
}

export class Numbering {
  /** By variable of the engine: its number in the formula. */
  readonly names: Int32Array;

  private constructor(private readonly table: Table) {
    this.names = table.close();
  }

  static *of({ literals, maxVariable }: Formula): Generator<void, Numbering, void> {
    const table = maxVariable <= 4 * literals.length ? new DenseTable(maxVariable) : new SparseTable();
    for (let start = 0; start < literals.length; start += LITERALS_BETWEEN_PAUSES) {
      addVariables(table, literals.subarray(start, start + LITERALS_BETWEEN_PAUSES));
      yield;
    }
    return new Numbering(table);
  }

  /** Writes the formula's literals as the engine's, and each closing 0 as NO_LITERAL. */
  translate(literals: Int32Array, into: Int32Array): void {
    for (let index = 0; index < literals.length; index++) {
      const literal = literals[index];
      if (literal === 0) into[index] = NO_LITERAL;
      else {
        const variable = positive(this.table.get(Math.abs(literal)));
        into[index] = literal < 0 ? negated(variable) : variable;
      }
    }
  }

  /** The formula's literals that are true under the engine's values, by ascending variable. */
  model(values: Int8Array): Int32Array {
    return this.names.map((name, variable) => (values[positive(variable)] > 0 ? name : -name));
  }
}

function addVariables(table: Table, literals: Int32Array): void {
  for (let index = 0; index < literals.length; index++) {
    if (literals[index] !== 0) table.add(Math.abs(literals[index]));
  }
}
