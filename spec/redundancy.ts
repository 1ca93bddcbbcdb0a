// Semantic trail redundancy (Fleury and Biere, Definition 1): a false literal L is redundant in
// a conflicting clause D if the reasons alone entail ¬L ∨ (D \ {L}).

import { entails } from "./semantics.js";
import type { Clause, Trail } from "./trail.js";
import { without } from "./trail.js";

/** Definition 1 to the letter, by truth table. */
export function isRedundantByTruthTable(trail: Trail, clause: Clause, literal: number): boolean {
  return entails(trail.reasons(), [-literal, ...without(clause, literal)]);
}

/** The same for a trail of any size. */
export function isRedundant(trail: Trail, clause: Clause, literal: number): boolean {
  return falsifiedBy(trail, without(clause, literal)).has(literal);
}

/** Forward chaining: the literals that the reasons make false once the clause is false. */
export function falsifiedBy(trail: Trail, clause: Clause): Set<number> {
  const falsified = new Set(clause);
  for (const { literal } of trail.entries) if (follows(trail, -literal, falsified)) falsified.add(-literal);
  return falsified;
}

/** In one pass: what a literal's reason holds was assigned before it, so the literal cannot have helped. */
export function redundantLiterals(trail: Trail, clause: Clause): Clause {
  const falsified = falsifiedBy(trail, clause);
  return clause.filter((literal) => trail.isFalse(literal) && follows(trail, literal, falsified));
}

/**
 * Whether the reasons and a conflicting `premise` entail `learned`, which may be any clause.
 * Named by their polarity on the trail they are Horn clauses, so forward chaining decides it.
 */
export function isSound(trail: Trail, premise: Clause, learned: Clause): boolean {
  const falsified = falsifiedBy(trail, learned);
  return (
    premise.every((literal) => falsified.has(literal)) || learned.some((literal) => falsified.has(-literal))
  );
}

/** Whether the literal has a reason whose other literals are all among `falsified`. */
export function follows(trail: Trail, literal: number, falsified: ReadonlySet<number>): boolean {
  return !trail.isDecision(literal) && trail.antecedents(literal).every((other) => falsified.has(other));
}
