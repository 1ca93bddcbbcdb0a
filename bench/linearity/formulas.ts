// Formulas and proofs of any size, on which a careless algorithm takes quadratic time.

import { range } from "../../spec/random.js";

export interface Refuted {
  readonly clauses: number[][];
  /** The steps of a DRAT proof, which deletes nothing. */
  readonly lemmas: number[][];
}

const variables = (count: number): number[] => range(count).map((index) => index + 1);

/** Two colours for a cycle of odd length. */
export function ring(size: number): number[][] {
  const length = size | 1;
  return variables(length).flatMap((vertex) => {
    const next = (vertex % length) + 1;
    return [
      [vertex, next],
      [-vertex, -next],
    ];
  });
}

/** Implications from a true variable to a false one. Every clause is needed. */
export const chain = (size: number): number[][] => [
  [1],
  ...variables(size - 1).map((variable) => [-variable, variable + 1]),
  [-size],
];

/** The same through AND gates, whose two inputs are both implied by the output of the gate before. */
export const gateChain = (size: number): number[][] => [
  [1],
  ...range(size).flatMap((gate) => {
    const before = 3 * gate + 1;
    return [
      [-before, before + 1],
      [-before, before + 2],
      [-before - 1, -before - 2, before + 3],
    ];
  }),
  [-3 * size - 1],
];

/** Every lemma has the literal 1, and the refutation needs them all. */
export function sharedLiteral(size: number): Refuted {
  const evens = variables(size).map((index) => 2 * index);
  const last = 2 * size + 2;
  const pairs = evens.flatMap((even) => [
    [1, even, even + 1],
    [1, even, -even - 1],
  ]);
  return {
    clauses: [...pairs, [1, ...evens.map((even) => -even)], [-1, last], [-1, -last]],
    lemmas: [...evens.map((even) => [1, even]), [1], []],
  };
}

/** The same formula, refuted by way of new variables. Half of the lemmas with the literal 1 are RAT and not RUP. */
export function definitions(size: number): Refuted {
  const { clauses } = sharedLiteral(size);
  const evens = variables(size).map((index) => 2 * index);
  const nameOf = (even: number): number => 2 * size + 2 + even / 2;
  const defining = evens.flatMap((even) => [
    [nameOf(even), 1],
    [-nameOf(even), 1, even],
  ]);
  return { clauses, lemmas: [...defining, [1], []] };
}

/** Each of the first `size` variables is a cube that fails at once. The models lie in the gap that the cubes leave. */
export function failedLiterals(size: number): { readonly clauses: number[][]; readonly cubes: number[][] } {
  const failing = variables(size);
  const pairs = failing.flatMap((variable) => [
    [-variable, size + variable],
    [-variable, -size - variable],
  ]);
  return { clauses: pairs, cubes: failing.map((variable) => [variable]) };
}
