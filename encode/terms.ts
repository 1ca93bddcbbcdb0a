// Weighted sums of wires, and the normal form of a bound on one.

import { FALSE_WIRE, TRUE_WIRE } from "./circuit.js";

/** A number in unary: `weight` for each true wire, where each wire implies the one before it. */
export interface Term {
  readonly weight: number;
  readonly wires: readonly number[];
}

/** The terms add up to at most the bound. */
export interface AtMost {
  readonly terms: readonly Term[];
  readonly bound: number;
}

/** Each round of tightening keeps the meaning, so it may stop at any. */
const MAX_ROUNDS = 8;

export const totalOf = (terms: readonly Term[]): number =>
  terms.reduce((total, { weight, wires }) => total + weight * wires.length, 0);

export const wireCount = (terms: readonly Term[]): number =>
  terms.reduce((count, { wires }) => count + wires.length, 0);

/** The sum's distance from its greatest value. */
const complement = (terms: readonly Term[]): Term[] =>
  terms.map(({ weight, wires }) => ({ weight, wires: wires.map((wire) => -wire).reverse() }));

export const negation = ({ terms, bound }: AtMost): AtMost => ({
  terms: complement(terms),
  bound: totalOf(terms) - bound - 1,
});

const gcd = (first: number, second: number): number => (second === 0 ? first : gcd(second, first % second));

/** The same constraint with no constant wire, and with positive, descending weights that saturation and division have made small. */
export function normalForm(signed: readonly Term[], signedBound: number): AtMost {
  const negative = signed
    .filter(({ weight }) => weight < 0)
    .map(({ weight, wires }) => ({ weight: -weight, wires }));
  const positive = [...signed.filter(({ weight }) => weight > 0), ...complement(negative)];
  const keeping = (isKept: (wire: number) => boolean): Term[] =>
    positive.map(({ weight, wires }) => ({ weight, wires: wires.filter(isKept) }));
  let terms = keeping((wire) => wire !== TRUE_WIRE && wire !== FALSE_WIRE)
    .filter(({ wires }) => wires.length > 0)
    .sort((first, second) => second.weight - first.weight);
  let bound = signedBound + totalOf(negative) - totalOf(keeping((wire) => wire === TRUE_WIRE));
  for (let round = 0; round < MAX_ROUNDS && bound >= 0 && bound < totalOf(terms); round++) {
    const excess = totalOf(terms) - bound;
    const divisor = terms.reduce((common, { weight }) => gcd(common, weight), 0);
    const reweigh = (change: (weight: number) => number): Term[] =>
      terms.map(({ weight, wires }) => ({ weight: change(weight), wires }));
    // A true wire can do no more than break the bound, and a false one no more than remove the excess.
    if (divisor > 1) {
      terms = reweigh((weight) => weight / divisor);
      bound = (bound - (bound % divisor)) / divisor;
    } else if (terms[0].weight > bound + 1) terms = reweigh((weight) => Math.min(weight, bound + 1));
    else if (terms[0].weight > excess) {
      terms = reweigh((weight) => Math.min(weight, excess));
      bound = totalOf(terms) - excess;
    } else break;
  }
  return { terms, bound };
}
