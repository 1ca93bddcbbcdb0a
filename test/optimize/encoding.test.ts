// The clauses of a linear constraint, against its value under every assignment.

import { expect, test } from "vitest";
import { Solver } from "../../api/index.js";
import { runToEnd } from "../../base/task.js";
import { encodeLinears } from "../../encode/pseudo-boolean.js";

function clausesOf(terms, least) {
  const clauses = [[]];
  for (const word of runToEnd(encodeLinears([{ terms, least }], terms.length)))
    if (word === 0) clauses.push([]);
    else clauses.at(-1).push(word);
  return clauses.slice(0, -1);
}

const counting = (size) => Array.from({ length: size }, (_, index) => [1, index + 1]);

test.each([2, 3, 4, 5, 6, 7, 8])(
  "a count of %i literals allows just the assignments that reach its bound",
  (size) => {
    for (let least = 0; least <= size + 1; least++) {
      const solver = new Solver();
      solver.addClauses(clausesOf(counting(size), least));
      for (let bits = 0; bits < 2 ** size; bits++) {
        const assumptions = counting(size).map(([, variable]) =>
          (bits >> (variable - 1)) & 1 ? variable : -variable,
        );
        const count = assumptions.filter((literal) => literal > 0).length;
        expect(solver.solveSync({ assumptions }).status).toBe(count >= least ? "sat" : "unsat");
      }
    }
  },
);

test("half of 64 literals take a few variables for each", () => {
  const variables = Math.max(...clausesOf(counting(64), 32).flat().map(Math.abs));
  expect(variables).toBeLessThan(7 * 64);
});
