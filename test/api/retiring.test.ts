// What the calls of a model checker leave behind in a Solver.

import { expect, test } from "vitest";
import { Solver } from "../../api/index.js";

test("retiring activation literals costs no more after 80,000 calls than at first", () => {
  const solver = new Solver({ check: false });
  solver.addClauses([
    [1, 2],
    [2, 3],
    [3, 4],
  ]);
  const ticks = [0];
  for (let call = 1; call <= 100_000; call++) {
    const activation = solver.newVariable();
    solver.addClause([-activation, 1, 3]);
    const { statistics } = solver.solveSync({ assumptions: [activation, -1], model: false });
    solver.addClause([-activation]);
    if (call % 20_000 === 0) ticks.push(statistics.ticks);
  }
  expect(ticks[5] - ticks[4]).toBeLessThan(3 * ticks[1]);
});

test.each([
  ["an optimization", (solver) => solver.minimize([[1, 1]])],
  ["a refused call", (solver) => solver.solve({ constraint: [0] }).catch(() => {})],
])("value has no model after %s", async (_, call) => {
  const solver = new Solver();
  solver.addClause([1, 2]);
  solver.solveSync({ assumptions: [1] });
  await call(solver);
  expect(() => solver.value(1)).toThrow("value needs a model");
});

test.each([
  ["an objective", (solver) => solver.minimize([[1, -7]])],
  ["the assumptions of an optimization", (solver) => solver.minimize([[1, 1]], { assumptions: [7] })],
  ["a list of models", (solver) => solver.models({ over: [7] })],
])("newVariable passes over the variables of %s", async (_, call) => {
  const solver = new Solver();
  solver.addClause([1, 2]);
  await call(solver);
  expect(solver.newVariable()).toBe(8);
});
