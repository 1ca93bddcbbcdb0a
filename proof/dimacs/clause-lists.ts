// Formulas given as arrays of clauses, whose literals must be valid.

import type { Formula } from "../formula.js";

export type Clauses = readonly (readonly number[])[];

const maxVariableOf = (clauses: Clauses): number =>
  clauses.flat().reduce((highest, literal) => Math.max(highest, Math.abs(literal)), 0);

export function toDimacs(clauses: Clauses): string {
  const lines = clauses.map((clause) => `${[...clause, 0].join(" ")}\n`);
  return `p cnf ${maxVariableOf(clauses)} ${clauses.length}\n${lines.join("")}`;
}

/** Each clause of `words` is closed by 0. */
export function toClauses(words: Int32Array): number[][] {
  const clauses: number[][] = [];
  for (let start = 0; start < words.length; ) {
    const end = words.indexOf(0, start);
    clauses.push(Array.from(words.subarray(start, end)));
    start = end + 1;
  }
  return clauses;
}

export function toFormula(clauses: Clauses): Formula {
  const maxVariable = maxVariableOf(clauses);
  const literals = Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));
  return { literals, clauseCount: clauses.length, maxVariable, declaredVariables: maxVariable };
}
