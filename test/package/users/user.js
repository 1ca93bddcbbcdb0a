// A user's program in JavaScript. It prints what it got from each entry.

import { writeFileSync } from "node:fs";
import { checkProof, Solver, solve, UserError } from "qedsat";
import { not, or, Problem, sum, times } from "qedsat/logic";
import { checkProofFile, readDimacs, solveFile } from "qedsat/node";
import { pigeonhole, satisfies } from "qedsat/spec";

const clauses = pigeonhole(5);
const refuted = await solve(clauses, { proof: "drat" });

const solver = new Solver();
solver.addClauses(clauses.slice(1));
const { model } = await solver.solve();

const lines = clauses.map((clause) => `${clause.join(" ")} 0\n`);
writeFileSync("pigeons.cnf", `p cnf 30 ${clauses.length}\n${lines.join("")}`);
await solveFile("pigeons.cnf", { proofPath: "pigeons.lrat" });
const error = await readDimacs("absent.cnf").catch((thrown) => thrown);

const problem = new Problem();
const [tea, coffee] = [problem.bool("tea"), problem.bool("coffee")];
problem.require(or(tea, coffee), "a drink");
const { chosen, cost, certified } = await problem.minimize(sum(times(3, tea), times(2, coffee)));
const { rules } = await problem.explain({ assume: [not(tea), not(coffee)] });

console.log(
  JSON.stringify({
    refuted: [refuted.status, refuted.certified, refuted.engine],
    proof: (await checkProof(clauses, refuted.proof)).status,
    isModel: satisfies(clauses.slice(1), model),
    proofFile: (await checkProofFile("pigeons.cnf", "pigeons.lrat")).status,
    logic: [chosen, cost, certified, rules],
    error: [error.name, error instanceof UserError],
  }),
);
