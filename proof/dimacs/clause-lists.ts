// Formulas given as arrays of clauses, whose literals must be valid.

import type { Formula } from "../formula.js";

export type Clauses = readonly (readonly number[])[];

export function maxVariableOf(clauses: Clauses): number {
  let highest = 0;
  for (const clause of clauses) for (const literal of clause) highest = Math.max(highest, Math.abs(literal));
  return highest;
}

export function toDimacs(clauses: Clauses): string {
  const lines = clauses.map((clause) => `${[...clause, 0].join(" ")}\n`);
  return `p cnf ${maxVariableOf(clauses)} ${clauses.length}\n${lines.join("")}`;
}

export function toFormula(clauses: Clauses): Formula {
  const maxVariable = maxVariableOf(clauses);
  const literals = Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));
  return { literals, clauseCount: clauses.length, maxVariable, declaredVariables: maxVariable };
}
