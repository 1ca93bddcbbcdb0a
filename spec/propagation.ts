// Unit propagation, and the two rules of DRAT.

import type { Clause, Entry } from "./trail.js";
import { without } from "./trail.js";

export interface Propagated {
  readonly entries: readonly Entry[];
  readonly conflict: Clause | undefined;
}

/** Extends a consistent assignment until no clause is unit, or one is false. */
export function propagate(formula: readonly Clause[], start: readonly Entry[]): Propagated {
  const entries = [...start];
  const isTrue = new Set(entries.map(({ literal }) => literal));
  for (let known = -1; known < entries.length; ) {
    known = entries.length;
    for (const clause of formula) {
      const open = clause.find((literal) => !isTrue.has(-literal));
      if (open === undefined) return { entries, conflict: clause };
      if (isTrue.has(open) || !clause.every((other) => other === open || isTrue.has(-other))) continue;
      entries.push({ literal: open, reason: clause });
      isTrue.add(open);
    }
  }
  return { entries, conflict: undefined };
}

/** Reverse unit propagation: falsifying the lemma leads to a conflict. */
export function isRup(formula: readonly Clause[], lemma: Clause): boolean {
  return propagate([...lemma.map((literal) => [-literal]), ...formula], []).conflict !== undefined;
}

/** Resolution asymmetric tautology on the first literal: each resolvent on it is RUP. */
export function isRat(formula: readonly Clause[], lemma: Clause): boolean {
  if (lemma.length === 0) return isRup(formula, lemma);
  const candidates = formula.filter((clause) => clause.includes(-lemma[0]));
  return candidates.every((candidate) => isRup(formula, [...lemma, ...without(candidate, -lemma[0])]));
}
