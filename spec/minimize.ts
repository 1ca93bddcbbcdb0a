// First-UIP learning, and local and recursive minimization.

import { follows } from "./redundancy.js";
import type { Clause, Trail } from "./trail.js";

/** Resolves the last assigned literal away until one is alone on the highest level. Drops root literals. */
export function firstUip(trail: Trail, conflict: Clause): Clause {
  let clause = trail.sorted(conflict).filter((literal) => trail.level(literal) > 0);
  const level = trail.highestLevel(clause);
  for (let slice = trail.slice(clause, level); slice.length > 1; slice = trail.slice(clause, level)) {
    const last = slice[slice.length - 1];
    const resolvent = trail.sorted([...clause, ...trail.antecedents(last)]);
    clause = resolvent.filter((literal) => literal !== last && trail.level(literal) > 0);
  }
  return clause;
}

/** Sörensson and Biere's marks: the clause's literals, and those of the root. */
export function marks(trail: Trail, clause: Clause): Set<number> {
  const assigned = trail.entries.map(({ literal }) => -literal);
  return new Set([...clause, ...assigned.filter((literal) => trail.level(literal) === 0)]);
}

/** Removes each literal whose antecedents are all marked. A removed literal stays marked. */
export function minimizeLocally(trail: Trail, clause: Clause): Clause {
  const marked = marks(trail, clause);
  return clause.filter((literal) => !follows(trail, literal, marked));
}

/** Fleury and Biere's Algorithm 1, with the base case that the printed one lacks. It can take exponential time. */
function isLiteralRedundant(trail: Trail, literal: number, depth: number, clause: Clause): boolean {
  if (depth > 0 && clause.includes(literal)) return true;
  if (trail.isDecision(literal)) return false;
  return trail.antecedents(literal).every((other) => isLiteralRedundant(trail, other, depth + 1, clause));
}

export function minimizeRecursively(trail: Trail, clause: Clause): Clause {
  return clause.filter((literal) => !isLiteralRedundant(trail, literal, 0, clause));
}
