// The `a` lines of iCNF, as they are read. Each asks about the clauses before it, under its assumptions.
// A query is kept only until it is taken, and the limits count only those that are kept.

import { IntList } from "../../../base/int-list.js";
import { SKIMMED_DIGITS } from "./clauses.js";
import type { Complaints } from "./complaints.js";
import { MAX_ASSUMPTIONS, MAX_QUERIES } from "./limits.js";
import type { Cursor } from "./word-reader.js";
import { MINUS, SPACE, ZERO } from "./word-reader.js";

export type ClosedQueries = Record<"assumptions" | "formulaLengths", Int32Array>;

export class Queries {
  /** Each query's are closed by 0. An array for each would take several times the memory. */
  readonly assumptions = new IntList();
  /** For each query, how many numbers the clauses before it take. */
  readonly formulaLengths = new IntList();
  /** The queries whose 0 has been read. One more may be open. */
  closedCount = 0;

  constructor(private readonly complaints: Complaints) {}

  open(formulaLength: number): void {
    if (this.formulaLengths.size === MAX_QUERIES)
      this.complaints.refuse(`the file is past the limit of ${MAX_QUERIES} "a" lines`);
    this.formulaLengths.push(formulaLength);
  }

  /** A 0 closes the query. */
  add(literal: number): void {
    if (literal === 0) this.closedCount++;
    else if (this.assumptions.size - this.closedCount === MAX_ASSUMPTIONS)
      this.complaints.refuse(`the "a" lines are past the limit of ${MAX_ASSUMPTIONS} literals`);
    this.assumptions.push(literal);
  }

  /** Removes the closed queries, and returns them. */
  takeClosed(): ClosedQueries {
    const { assumptions, formulaLengths, closedCount } = this;
    this.closedCount = 0;
    return {
      assumptions: takeFirst(assumptions, assumptions.view().lastIndexOf(0) + 1),
      formulaLengths: takeFirst(formulaLengths, closedCount),
    };
  }

  /** Takes the literals that are each followed by one space. Returns where it stopped. */
  skim(bytes: Uint8Array, start: number, cursor: Cursor): number {
    const last = bytes.length - 1;
    let at = start;
    while (at < last) {
      const firstDigit = bytes[at] === MINUS ? at + 1 : at;
      let next = firstDigit;
      let variable = 0;
      for (; (bytes[next] - ZERO) >>> 0 < 10 && next < last; next++)
        variable = (variable * 10 + bytes[next] - ZERO) | 0;
      if (bytes[next] !== SPACE || next - firstDigit > SKIMMED_DIGITS || variable === 0) break;
      cursor.wordLine = cursor.line;
      cursor.wordColumn = at - cursor.lineStart + 1;
      this.add(firstDigit > at ? -variable : variable);
      at = next + 1;
    }
    return at;
  }
}

function takeFirst(list: IntList, count: number): Int32Array {
  const taken = list.items.slice(0, count);
  list.items.copyWithin(0, count, list.size);
  list.size -= count;
  return taken;
}
