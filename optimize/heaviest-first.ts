// Orders costly literals by weight. The order only guides the search, so weights within a millionth may count as equal.

import type { Task } from "../base/task.js";

export type Weighted = readonly (readonly [literal: number, weight: number])[];

const RANKS_PER_DOUBLING = 2 ** 20;
/** More than any list's length. */
const PLACES = 2 ** 26;

/** Each weight is at least 1. Ties keep their order. */
export function* heaviestFirst(weighted: Weighted): Task<number[]> {
  yield;
  // Sorting plain numbers is many times as fast as sorting by a function, and a sort cannot pause.
  const keys = new Float64Array(weighted.length).map(
    (_, place) =>
      Math.round(Math.log2(weighted[place][1]) * RANKS_PER_DOUBLING) * PLACES + PLACES - 1 - place,
  );
  yield;
  keys.sort();
  yield;
  const literals: number[] = [];
  for (const key of keys.reverse()) literals.push(weighted[PLACES - 1 - (key % PLACES)][0]);
  return literals;
}
