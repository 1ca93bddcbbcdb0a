// Renames variables to 1, 2, 3 and so on, without gaps.

import type { Clauses } from "../proof/dimacs/clause-lists.js";

/** Lowest first. */
export const variablesOf = (clauses: Clauses): number[] =>
  [...new Set(clauses.flat().map(Math.abs))].sort((first, second) => first - second);

/** Numbers the variables from 1, in the order given. */
export function compactNames(variables: readonly number[]): (literal: number) => number {
  const names = new Map(variables.map((variable, index) => [variable, index + 1]));
  return (literal) => Math.sign(literal) * (names.get(Math.abs(literal)) as number);
}

export function renumbered(clauses: Clauses): Clauses {
  const rename = compactNames(variablesOf(clauses));
  return clauses.map((clause) => clause.map(rename));
}
