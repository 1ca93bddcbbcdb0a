// Dowling and Gallier's rewriting system for Horn formulas (Fleury and Biere, Definition 4).

import type { Clause, Trail } from "./trail.js";
import { without } from "./trail.js";

/**
 * Whether ¬atom rewrites to the empty word, where each clause (a ∨ ¬b ∨ ¬c) is the rule
 * ¬a → ¬b ¬c. A rewriting that comes back to an atom under way has gained nothing, and is dropped.
 */
export function rewritesAway(
  horn: readonly Clause[],
  atom: number,
  underWay: readonly number[] = [],
): boolean {
  if (underWay.includes(atom)) return false;
  return horn
    .filter((rule) => rule.includes(atom))
    .some((rule) =>
      without(rule, atom).every((literal) => rewritesAway(horn, -literal, [...underWay, atom])),
    );
}

/**
 * Redundancy as Theorem 6 puts it. An atom says that its variable is as on the trail. The rules
 * are the reasons, and a fact for each other literal of the clause.
 */
export function isRedundantByRewriting(trail: Trail, clause: Clause, literal: number): boolean {
  const renamed = (other: number): number => (trail.isTrue(other) ? 1 : -1) * Math.abs(other);
  const facts = without(clause, literal).map((other) => [Math.abs(other)]);
  return rewritesAway([...trail.reasons().map((reason) => reason.map(renamed)), ...facts], Math.abs(literal));
}
