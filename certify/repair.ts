// Mends the last model for a call that differs little from the last, by flipping a few variables. That spares a large
// formula a search, which would assign every variable again. The result is only a claim.

import type { ModelRechecker, SealedFormula } from "../checker/kernel/index.js";

const MAX_FLIPS = 64;
/** Beyond this many words of clauses that are not listed yet, the search is as quick. */
const MAX_NEW_WORDS = 1 << 12;

/** The model is in ascending order of variables. Returns -1 if it lacks this one. */
function indexIn(model: Int32Array, literal: number): number {
  const variable = Math.abs(literal);
  let [low, high] = [0, model.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (Math.abs(model[middle]) < variable) low = middle + 1;
    else high = middle;
  }
  return Math.abs(model[low]) === variable ? low : -1;
}

/** Undefined if a few flips are not enough, or there are new variables. */
export function repairedModel(
  last: Int32Array,
  formula: SealedFormula,
  lists: ModelRechecker,
): Int32Array | undefined {
  const listedWords = lists.listed(0).words;
  if (listedWords === 0 || formula.length - listedWords > MAX_NEW_WORDS) return undefined;
  const assumptions = formula.assumptions() ?? new Int32Array(0);
  const words = formula.words(listedWords);
  if (assumptions.length > MAX_NEW_WORDS) return undefined;
  if (
    [assumptions, words].some((literals) =>
      literals.some((literal) => literal !== 0 && indexIn(last, literal) < 0),
    )
  )
    return undefined;
  const newClauses: Int32Array[] = [];
  for (let start = 0; start < words.length; start = words.indexOf(0, start) + 1)
    newClauses.push(words.slice(start, words.indexOf(0, start)));

  const model = last.slice();
  const isTrue = (literal: number): boolean => literal !== 0 && model[indexIn(model, literal)] === literal;
  const isBroken = (clause: Int32Array): boolean => !clause.some(isTrue);
  function brokenBy(literal: number): Int32Array[] {
    model[indexIn(model, literal)] = literal;
    const broken = lists.listed(-literal).clauses.filter(isBroken);
    model[indexIn(model, literal)] = -literal;
    return broken;
  }

  const fixed = new Set([0, ...Array.from(assumptions.filter(isTrue), Math.abs)]);
  let suspects: Int32Array[] = Array.from(
    assumptions.filter((literal) => !isTrue(literal)),
    (literal) => Int32Array.of(literal),
  );
  if (suspects.length > MAX_FLIPS) return undefined;
  for (let flips = 0; flips < MAX_FLIPS; flips++) {
    suspects = suspects.filter(isBroken);
    const clause = suspects[0] ?? newClauses.find(isBroken);
    if (!clause) return model;
    const choices = Array.from(
      clause.filter((literal) => !fixed.has(Math.abs(literal))),
      (literal) => ({ literal, broken: brokenBy(literal) }),
    );
    const [best] = choices.sort((first, second) => first.broken.length - second.broken.length);
    if (!best || best.broken.length > MAX_FLIPS) return undefined;
    model[indexIn(model, best.literal)] = best.literal;
    fixed.add(Math.abs(best.literal));
    suspects.push(...best.broken);
  }
  return undefined;
}
