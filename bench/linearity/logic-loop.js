// Builds a sum or a formula one variable at a time, and asks a question about it: node logic-loop.js LOOP SIZE

import { and, ge, implies, not, or, Problem, sum, xor } from "../../lib/logic.js";

const problem = new Problem();
const inputs = Array.from({ length: Number(process.argv[3]) }, (_, index) => problem.bool(`b${index}`));

const LOOPS = {
  sum() {
    const total = inputs.reduce((rest, input) => sum(rest, input));
    problem.require(ge(total, 1));
    return problem.solve();
  },
  gates() {
    for (const operator of [and, or, xor]) {
      const formula = inputs.reduce((rest, input) => operator(rest, input));
      problem.require(or(formula, problem.bool(operator.name)));
    }
    return problem.solve();
  },
  rules() {
    let all = true;
    for (const input of inputs) {
      all = and(all, input);
      problem.require(all);
    }
    return problem.solve();
  },
  explain() {
    for (let index = 1; index < inputs.length; index++)
      problem.require(implies(inputs[index - 1], inputs[index]), `link ${index}`);
    return problem.explain({ assume: [inputs[0], not(inputs.at(-1))] });
  },
};

const { status, minimal } = await LOOPS[process.argv[2]]();
console.log(minimal ? "minimal" : status);
