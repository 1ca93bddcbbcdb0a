// What clauses mean, by truth table.

import type { Clause } from "./trail.js";

type Clauses = readonly Clause[];

/** Whether `model`, a list of signed literals, is free of contradictions and meets every clause. */
export function satisfies(clauses: Clauses, model: Iterable<number>): boolean {
  const trueLiterals = new Set(model);
  if ([...trueLiterals].some((literal) => trueLiterals.has(-literal))) return false;
  return clauses.every((clause) => clause.some((literal) => trueLiterals.has(literal)));
}

const BRUTE_FORCE_VARIABLES = 24;

/** Whether any assignment satisfies the clauses. Each variable that occurs is one bit of the assignment. */
export function bruteForce(clauses: Clauses): boolean {
  const variables = [...new Set(clauses.flat().map(Math.abs))];
  if (variables.length > BRUTE_FORCE_VARIABLES)
    throw new RangeError(`${variables.length} variables are too many for brute force`);
  const maskOf = (clause: readonly number[], sign: number): number =>
    variables.reduce(
      (mask, variable, bit) => (clause.includes(sign * variable) ? mask | (1 << bit) : mask),
      0,
    );
  const positive = clauses.map((clause) => maskOf(clause, 1));
  const negative = clauses.map((clause) => maskOf(clause, -1));

  for (let assignment = 0; assignment < 1 << variables.length; assignment++) {
    let met = 0;
    while (met < clauses.length && (positive[met] & assignment) | (negative[met] & ~assignment)) met++;
    if (met === clauses.length) return true;
  }
  return false;
}

/** Whether every model of the clauses satisfies `clause`, by truth table. Throws a RangeError beyond 24 variables. */
export function entails(clauses: Clauses, clause: Clause): boolean {
  return !bruteForce([...clauses, ...clause.map((literal) => [-literal])]);
}
