// The witness of a PR or SR step, as files spell it and as we hold it.
//
// In a file it follows the lemma's literals. The pivot, which is the first literal, comes a second time to open the
// literals that become true. In SR it may come a third time, to open pairs of a literal and its image.
// We hold pairs alone, with 0 as the image of a literal that becomes true.

import { FormatError } from "../../base/errors.js";

export const NO_WITNESS: Int32Array = new Int32Array(0);
export const TRUE_IMAGE = 0;

/** What witnesses a proof has, or a format can hold. Each includes those before it. */
export enum Witnesses {
  None,
  /** They only make literals true, as in PR. */
  Assignments,
  Substitutions,
}

export interface WitnessedLemma {
  readonly literals: Int32Array;
  readonly witness: Int32Array;
}

export function kindOf(witness: Int32Array): Witnesses {
  if (witness.length === 0) return Witnesses.None;
  const hasPairs = witness.some((image, at) => at % 2 === 1 && image !== TRUE_IMAGE);
  return hasPairs ? Witnesses.Substitutions : Witnesses.Assignments;
}

function nextPivot(numbers: Int32Array, start: number): number {
  let at = start;
  while (at < numbers.length && numbers[at] !== numbers[0]) at++;
  return at;
}

function partsOf(numbers: Int32Array, size: number): Record<"literals" | "assigned" | "pairs", Int32Array> {
  const assignedEnd = nextPivot(numbers, size + 1);
  return {
    literals: numbers.subarray(0, size),
    assigned: numbers.subarray(size, assignedEnd),
    pairs: numbers.subarray(assignedEnd + 1),
  };
}

/**
 * Reads the numbers of a step in a format with witnesses. With the pivot alone as its witness, a lemma is plain RAT.
 * LSR keeps even that witness, since its hints follow the looser rules of SR.
 */
export function splitWitness(numbers: Int32Array, isLsr = false): WitnessedLemma {
  const size = nextPivot(numbers, 1);
  if (size >= numbers.length) return { literals: numbers, witness: NO_WITNESS };
  const { literals, assigned, pairs } = partsOf(numbers, size);
  if (pairs.length % 2 !== 0) throw new FormatError(`the witness gives ${pairs.at(-1)} no image`);
  if (assigned.length === 1 && pairs.length === 0 && !isLsr) return { literals, witness: NO_WITNESS };
  const witness = new Int32Array(2 * assigned.length + pairs.length);
  const mapsPivot = pairs.some((literal, at) => at % 2 === 0 && Math.abs(literal) === Math.abs(numbers[0]));
  let words = 0;
  for (let at = mapsPivot ? 1 : 0; at < assigned.length; at++, words += 2) witness[words] = assigned[at];
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] === pairs[at + 1]) continue;
    witness[words++] = pairs[at];
    witness[words++] = pairs[at + 1];
  }
  return { literals, witness: witness.subarray(0, words) };
}

/** The numbers that `splitWitness` reads as this lemma and witness. */
export function joinWitness(literals: ArrayLike<number>, witness: Int32Array): number[] {
  const pivot = literals[0];
  const assigned: number[] = [];
  const pairs: number[] = [];
  let mapsPivot = false;
  for (let at = 0; at < witness.length; at += 2) {
    mapsPivot ||= Math.abs(witness[at]) === Math.abs(pivot);
    if (witness[at + 1] !== TRUE_IMAGE) pairs.push(witness[at], witness[at + 1]);
    else if (witness[at] !== pivot) assigned.push(witness[at]);
  }
  if (!mapsPivot) pairs.push(pivot, pivot);
  return [...Array.from(literals), pivot, ...assigned, ...(pairs.length > 0 ? [pivot, ...pairs] : [])];
}

const hasDistinctVariables = (literals: Int32Array): boolean =>
  new Set(literals.map(Math.abs)).size === literals.length;

/** DRAT and LRAT allow repeated literals, so this is only a sign that a proof of an unknown format has witnesses. */
export function looksWitnessed(numbers: Int32Array): boolean {
  const size = nextPivot(numbers, 1);
  if (size >= numbers.length) return false;
  const { literals, assigned, pairs } = partsOf(numbers, size);
  if (pairs.length % 2 !== 0 || (assigned.length === 1 && pairs.length === 0)) return false;
  return [literals, assigned, pairs.filter((_, at) => at % 2 === 0)].every(hasDistinctVariables);
}
