// A formula's clauses by id.

import type { Formula } from "../../proof/formula.js";

export class InputClauses {
  readonly count: number;
  private readonly literals: Int32Array;
  /** By id: where the next clause starts. */
  private readonly ends: Int32Array;

  constructor({ literals, clauseCount }: Formula) {
    const ends = new Int32Array(clauseCount + 1);
    this.count = clauseCount;
    this.literals = literals;
    this.ends = ends;
    for (let at = 0, id = 1; at < literals.length; at++) if (literals[at] === 0) ends[id++] = at + 1;
  }

  /** The id of the first empty clause, if there is one. */
  firstEmpty(): number | undefined {
    const { ends } = this;
    for (let id = 1; id < ends.length; id++) if (ends[id] === ends[id - 1] + 1) return id;
    return undefined;
  }

  /** These clauses and those between them, each with its closing 0. */
  range(firstId: number, lastId: number): Int32Array {
    return this.literals.subarray(this.ends[firstId - 1], this.ends[lastId]);
  }

  get(id: number): Int32Array {
    return this.literals.subarray(this.ends[id - 1], this.ends[id] - 1);
  }
}
