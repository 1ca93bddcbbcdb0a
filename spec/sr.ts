// Substitution redundancy (Buss and Thapen), without hints and with them. PR and RAT are special cases.

import type { LratStep } from "./lrat.js";
import { follow } from "./lrat.js";
import { isRup } from "./propagation.js";
import type { Clause } from "./trail.js";

/** Pairs of a literal and its image, which is a literal or true. Of two pairs on one variable, the later counts. */
export type Witness = readonly (readonly [literal: number, image: number | true])[];

export interface LsrStep extends LratStep {
  readonly witness: Witness;
}

function imageOfLiteral(witness: Witness, literal: number): number | boolean {
  const [from, image] = witness.findLast(([each]) => Math.abs(each) === Math.abs(literal)) ?? [
    literal,
    literal,
  ];
  return from === literal ? image : image === true ? false : -image;
}

/** True if the witness satisfies the clause. */
export function imageOf(witness: Witness, clause: Clause): Clause | true {
  const images = clause.map((literal) => imageOfLiteral(witness, literal));
  return images.includes(true) || images.filter((image) => typeof image === "number");
}

/** With the lemma false, unit propagation refutes the negated image of the lemma and of each clause. */
export function isSr(formula: readonly Clause[], lemma: Clause, witness: Witness): boolean {
  return [lemma, ...formula].every((clause) => {
    const image = imageOf(witness, clause);
    return image === true || isRup(formula, [...lemma, ...image]);
  });
}

/** What makes a step of an LSR proof valid. The group of the lemma's own image is under the lemma's id. */
export function isValidSrStep(
  live: ReadonlyMap<number, Clause>,
  { id, lemma, witness, hints }: LsrStep,
): boolean {
  if (live.has(id)) return false;
  const shared = follow(live, lemma, hints);
  if (typeof shared === "boolean") return shared;

  const all = new Map([...live, [id, lemma]]);
  const isTrue = (image: Clause | true): boolean =>
    image === true || image.some((literal) => shared.includes(-literal));
  const isChanged = (clause: Clause): boolean =>
    clause.some((literal) => imageOfLiteral(witness, literal) !== literal);
  const isMissed = ([other, clause]: [number, Clause]): boolean =>
    (other === id || isChanged(clause)) && !isTrue(imageOf(witness, clause)) && !hints.includes(-other);
  const isRefuted = (hint: number, at: number): boolean => {
    const clause = all.get(-hint);
    const image = clause && imageOf(witness, clause);
    return image === true || (!!image && follow(live, [...shared, ...image], hints.slice(at + 1)) === true);
  };
  return ![...all].some(isMissed) && hints.every((hint, at) => hint >= 0 || isRefuted(hint, at));
}
