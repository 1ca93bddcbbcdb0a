import { factoring, pigeonhole, randomFormula } from "qedsat/spec";

/** A button's label, and the text that it puts in the formula's box. */
export const EXAMPLES: Record<string, () => string> = {
  Pigeons: () => dimacs("8 pigeons do not fit in 7 holes.", pigeonhole(7)),
  Factors: () =>
    dimacs("Factors of 2,021,027, in binary:\nc variables 1-11 and 12-22.", factoring(2_021_027, 11)),
  "Too hard": () => dimacs("3,600 random clauses. You will need Stop.", randomFormula(1, 800, 3600)),
};

function dimacs(comment: string, clauses: number[][]): string {
  const variables = clauses.flat().reduce((highest, literal) => Math.max(highest, Math.abs(literal)), 0);
  const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
  return `c ${comment}\np cnf ${variables} ${clauses.length}\n${lines.join("")}`;
}
