// Random questions near a model. Each keeps most of what the model pays for, and leaves the rest to the solver.

import type { Task } from "../base/task.js";
import { literalOf } from "../checker/kernel/index.js";
import type { Random } from "../solver/search/random.js";
import type { Weighted } from "./heaviest-first.js";
import { heaviestFirst } from "./heaviest-first.js";

/** How many of the costly literals are freed, on average. */
const MIN_FREED = 2;
const FREED_SPREAD = 10;

/** The costly literals that are true in the model. */
export function paidIn(model: Int32Array, costly: Iterable<number>): number[] {
  return [...costly].filter((literal) => literalOf(model, Math.abs(literal)) === literal);
}

/** To be assumed. */
export function mostOf(paid: readonly number[], random: Random): number[] {
  const freedShare = (MIN_FREED + FREED_SPREAD * random.fraction()) / paid.length;
  return paid.filter(() => random.fraction() > freedShare);
}

/** Phases that make the costly literals false, roughly the dearest first. */
export function* thriftyPhases(costly: Weighted, random: Random): Task<Int32Array> {
  const order = yield* heaviestFirst(costly, (weight) => weight * (1 + random.fraction()));
  return new Int32Array(order).map((literal) => -literal);
}
