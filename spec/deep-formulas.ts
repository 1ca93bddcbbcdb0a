// Formulas whose conflicts give minimization work: long reasons, long paths of them, and many levels.

import { randomFormula } from "./formulas.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "./random.js";

/**
 * Random ternary clauses, whose first `chains` variables each have a chain of `length` copies. A clause takes any of
 * the copies. Each follows from the two before it, so a path of reasons is as long as the chain.
 */
export function chainedFormula(seed: number, variables: number, chains: number, length: number): number[][] {
  const random = seededRandom(seed);
  const copy = (variable: number, index: number): number =>
    index === 0 ? variable : variables + (variable - 1) * length + index;
  const links = range(chains).flatMap((chain) =>
    range(length).flatMap((index) => {
      const premises = [...new Set([copy(chain + 1, index), copy(chain + 1, Math.max(0, index - 1))])];
      const next = copy(chain + 1, index + 1);
      return [1, -1].map((sign) => [...premises.map((premise) => -sign * premise), sign * next]);
    }),
  );
  const anyCopy = (literal: number): number =>
    Math.abs(literal) > chains
      ? literal
      : Math.sign(literal) * copy(Math.abs(literal), below(random, length + 1));
  const clauses = randomFormula(seed, variables, Math.round(4.3 * variables));
  return [...clauses.map((clause) => clause.map(anyCopy)), ...links];
}

/** Random constraints that at most `most` of 2 * `most` + 1 literals are true, each as a sequential counter. */
export function randomCardinality(
  seed: number,
  variables: number,
  constraints: number,
  most: number,
): number[][] {
  const random = seededRandom(seed);
  const size = 2 * most + 1;
  return range(constraints).flatMap((constraint) => {
    const literals = distinctBelow(random, variables, size).map((index) => randomSign(random, index + 1));
    /** More than `count` of the literals up to `index` are true. */
    const passes = (index: number, count: number): number =>
      variables + (constraint * size + index) * most + count + 1;
    return literals.flatMap((literal, index) => [
      [-literal, passes(index, 0)],
      ...range(Math.min(index, most)).flatMap((count) => [
        [-passes(index - 1, count), passes(index, count)],
        [-literal, -passes(index - 1, count), ...(count + 1 < most ? [passes(index, count + 1)] : [])],
      ]),
    ]);
  });
}

/** Random clauses of two to `width` literals, as many of each size. */
export function mixedFormula(seed: number, variables: number, width: number): number[][] {
  return range(width - 1).flatMap((index) =>
    randomFormula(seed + index, variables, Math.round((variables * 2 ** (index + 1)) / width), index + 2),
  );
}
