// Orders costly literals by weight. The order only guides the search, so weights within a millionth may count as equal.

import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";

export type Weighted = Iterable<readonly [literal: number, weight: number]>;

const RANKS_PER_DOUBLING = 2 ** 20;
/** More than any list's length. */
const PLACES = 2 ** 26;
const LITERALS_BETWEEN_PAUSES = 1 << 16;

/** `scaled` may change each weight, and a literal is left out if that gives less than 1. Ties keep their order. */
export function* heaviestFirst(weighted: Weighted, scaled = (weight: number) => weight): Task<number[]> {
  const literals = new IntList();
  // A key holds a rank and a place. A sort cannot pause, and that of plain numbers is many times the fastest.
  const keys: number[] = [];
  for (const [literal, given] of weighted) {
    const weight = scaled(given);
    if (weight < 1) continue;
    keys.push(literals.size - Math.round(Math.log2(weight) * RANKS_PER_DOUBLING) * PLACES);
    literals.push(literal);
    if (literals.size % LITERALS_BETWEEN_PAUSES === 0) yield;
  }
  const sorted = new Float64Array(keys).sort();
  yield;
  return keys.map((_, at) => literals.items[sorted[at] & (PLACES - 1)]);
}
