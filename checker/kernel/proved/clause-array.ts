// Clauses that are only ever added. They are numbered from 1, and their codes lie one after another.

import { grown } from "./grown.js";

/** No literal has this code. */
export const NO_CODE = 0;
/** Twice as many still fit a word. */
const MAX_SIZE = 0x3ffffff0;

export class ClauseArray {
  #codes = new Int32Array(0);
  #size = 0;
  /** By clause: where its codes end, and those of the next begin. */
  ends = new Int32Array(1);
  count = 0;

  /** Adds the code to the open clause. Returns whether there was room. */
  append(code: number): boolean {
    const size = this.#size;
    if (size >= MAX_SIZE) return false;
    if (size >= this.#codes.length) this.#codes = grown(this.#codes, 2 * size + 1);
    this.#codes[size] = code;
    this.#size = size + 1;
    return true;
  }

  /** Gives the open clause the next number. Returns whether there was room. */
  close(): boolean {
    const clause = this.count + 1;
    if (clause >= MAX_SIZE) return false;
    if (clause >= this.ends.length) this.ends = grown(this.ends, 2 * clause);
    this.ends[clause] = this.#size;
    this.count = clause;
    return true;
  }

  /** The clause's code of the highest rank, or NO_CODE if none has a rank above 0. */
  best(clause: number, ranks: Int32Array): number {
    const codes = this.#codes;
    const end = this.ends[clause];
    let best = NO_CODE;
    let bestRank = 0;
    for (let at = this.ends[clause - 1]; at < end; at++) {
      const rank = ranks[codes[at]];
      if (rank <= bestRank) continue;
      best = codes[at];
      bestRank = rank;
    }
    return best;
  }
}
