// Builds a sum one term at a time, and solves a problem that uses it. The argument is the number of terms.

import { ge, Problem, sum } from "../../lib/logic.js";

const problem = new Problem();
let total = sum();
for (let index = 0; index < Number(process.argv[2]); index++) total = sum(total, problem.bool(`b${index}`));
problem.require(ge(total, 1));
console.log((await problem.solve()).status);
