// A random question near a model. It keeps most of what the model pays for, and leaves the rest to the solver.

import type { Terms } from "../checker/kernel/index.js";
import type { Random } from "../solver/search/random.js";

/** How many of the costly literals are freed, on average. */
const MIN_FREED = 2;
const FREED_SPREAD = 10;

export interface Neighbourhood {
  /** To be assumed. */
  readonly kept: number[];
  /** They make the costly literals false, roughly the dearest first. */
  readonly phases: Int32Array;
}

export function neighbourhoodOf(model: Int32Array, objective: Terms, random: Random): Neighbourhood {
  const costly = objective.map(([weight, literal]) => ({
    literal: weight < 0 ? -literal : literal,
    rank: Math.abs(weight) * (1 + random.fraction()),
  }));
  const literals = costly.sort((first, second) => second.rank - first.rank).map(({ literal }) => literal);
  const isTrue = new Set(model);
  const paid = literals.filter((literal) => isTrue.has(literal));
  const freedShare = (MIN_FREED + FREED_SPREAD * random.fraction()) / paid.length;
  return {
    kept: paid.filter(() => random.fraction() > freedShare),
    phases: Int32Array.from(literals, (literal) => -literal),
  };
}
