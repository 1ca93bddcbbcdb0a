// Prepares the refutation of an encoded problem by counting: finds a contradictory sum of its constraints, and has the
// encoder restate them in a form that the proof of sums can use.

import type { Task } from "../base/task.js";
import type { Encoded } from "../encode/circuit.js";
import { Restatement } from "../encode/restate.js";
import type { Multiple } from "../optimize/shortage.js";
import { findShortage } from "../optimize/shortage.js";
import type { StatedSum, Summand } from "../solver/stated/summands.js";

export interface Counted {
  /** Clauses that must follow the encoded ones at once. */
  readonly words: Int32Array;
  readonly sum: StatedSum;
  /** Those of the optional assumptions that the sum needs. */
  readonly needed: readonly number[];
}

const MAX_RESTATED_NODES = 2e6;

/** No level of its diagram is wider than its bound, or than its slack. */
function mostNodes({ terms, least }: Multiple): number {
  const total = terms.reduce((sum, [weight]) => sum + weight, 0);
  return terms.length * Math.min(least, total - least + 1);
}

/** Undefined if counting does not refute the problem under these assumptions. */
export function* countingArgument(
  encoded: Encoded,
  assumptions: readonly number[] = [],
  optional: readonly number[] = [],
): Task<Counted | undefined> {
  if (!encoded.hasSums) return undefined;
  // The search is not trusted, so it gets a copy of the clauses.
  const shortage = yield* findShortage({ ...encoded, words: encoded.words.slice() }, assumptions, optional);
  if (!shortage || shortage.rows.reduce((nodes, row) => nodes + mostNodes(row), 0) > MAX_RESTATED_NODES)
    return undefined;
  const ranks = new Map<number, number>();
  const restatement = new Restatement(encoded);
  const rankOf = (literal: number): number => ranks.get(Math.abs(literal)) as number;
  const sum: Summand[] = [];
  for (const row of shortage.rows) {
    for (const [, literal] of row.terms) ranks.set(Math.abs(literal), rankOf(literal) ?? ranks.size);
    const { reason } = row;
    if (typeof reason !== "number") sum.push({ ...row, reason });
    else
      sum.push({
        ...row,
        reason: { kind: "diagram", diagram: yield* restatement.diagramOf(reason, rankOf) },
      });
  }
  return { words: restatement.words.view(), sum, needed: shortage.needed };
}
