// RUP and RAT with hints: what makes a step of an LRAT proof valid.

import type { Clause } from "./trail.js";
import { without } from "./trail.js";

export interface LratStep {
  readonly id: number;
  readonly lemma: Clause;
  readonly hints: readonly number[];
}

type Live = ReadonlyMap<number, Clause>;

export function isValidStep(live: Live, { id, lemma, hints }: LratStep): boolean {
  if (live.has(id)) return false;
  const shared = follow(live, lemma, hints);
  if (typeof shared === "boolean") return shared;
  if (lemma.length === 0) return false;

  const negatedPivot = -lemma[0];
  const isUnlisted = ([other, clause]: [number, Clause]): boolean =>
    clause.includes(negatedPivot) && !hints.includes(-other);
  const isRefuted = (hint: number, at: number): boolean => {
    const candidate = live.get(-hint);
    if (!candidate?.includes(negatedPivot)) return false;
    return follow(live, [...shared, ...without(candidate, negatedPivot)], hints.slice(at + 1)) === true;
  };
  return ![...live].some(isUnlisted) && hints.every((hint, at) => hint >= 0 || isRefuted(hint, at));
}

/**
 * Falsifies `assumed` and follows the hints up to the first negative one. Gives true at a
 * conflict, false at a hint that is not live or not unit, and otherwise the false literals.
 */
export function follow(live: Live, assumed: Clause, hints: readonly number[]): boolean | Clause {
  if (assumed.some((literal) => assumed.includes(-literal))) return true;
  const falsified = new Set(assumed);
  for (const hint of hints) {
    if (hint < 0) break;
    const open = live.has(hint) && [...new Set(live.get(hint))].filter((literal) => !falsified.has(literal));
    if (!open || open.length > 1) return false;
    if (open.length === 0) return true;
    falsified.add(-open[0]);
  }
  return [...falsified];
}
