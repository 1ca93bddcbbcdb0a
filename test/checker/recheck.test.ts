// The kernel's check of a model that reads only the clauses that the last one no longer vouches for.

import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Solver } from "../../api/index.js";
import { runToEnd } from "../../base/task.js";
import { ModelRechecker, SealedFormula } from "../../checker/kernel/index.js";
import { randomFormula, satisfies, seededRandom } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";

const words = (clauses) => Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));

test("it accepts just the models, however they change and the formula grows", () => {
  const verdicts = [0, 0];
  forAll(fc.nat(), 100, (seed) => {
    const random = seededRandom(seed);
    const below = (bound) => Math.floor(random() * bound);
    const [rechecker, clauses] = [new ModelRechecker(), []];
    let formula = SealedFormula.empty();
    let model = Array.from({ length: 12 }, (_, at) => at + 1);
    for (let call = 0; call < 40; call++) {
      const fresh = randomFormula(below(1e9), 12, below(3)).filter((clause) => satisfies([clause], model));
      clauses.push(...fresh);
      formula = formula.with(words(fresh));
      const at = below(model.length);
      const claimed = [
        () => model.with(at, -model[at]),
        () => model.toSpliced(at, 1),
        () => [...model.slice(at), ...model.slice(0, at)],
        () => [...model, -model[at]],
      ][Math.max(0, below(10) - 6)]();
      const assumptions = below(4) === 0 ? [model[below(model.length)]] : [];
      const isModel =
        claimed.every((literal) => !claimed.includes(-literal)) &&
        [...clauses, ...assumptions.map((literal) => [literal])].every((clause) =>
          clause.some((literal) => claimed.includes(literal)),
        );
      const check = rechecker.check(
        formula.assuming(Int32Array.from(assumptions)),
        Int32Array.from(claimed),
        [0, 12, 1000][below(3)],
      );
      expect(isAccepted(() => runToEnd(check))).toBe(isModel);
      verdicts[Number(isModel)]++;
      if (isModel && claimed.length > 6) model = claimed;
    }
  });
  expect(Math.min(...verdicts)).toBeGreaterThan(500);
});

test("it takes no other formula", () => {
  const rechecker = new ModelRechecker();
  const check = (clauses) =>
    runToEnd(rechecker.check(SealedFormula.empty().with(words(clauses)), Int32Array.of(1), 9));
  check([[1]]);
  expect(() => check([[2]])).toThrow("another formula");
});

test("a check that goes on after a later one has begun gives no evidence", () => {
  const length = 20_000;
  const model = Int32Array.from({ length: length + 1 }, (_, at) => at + 1);
  const rechecker = new ModelRechecker();
  const units = SealedFormula.empty().with(words(Array.from({ length }, (_, at) => [at + 1])));
  runToEnd(rechecker.check(units, model, 9));
  const paused = rechecker.check(units, model, 9);
  expect(paused.next().done).toBe(false);
  const grown = units.with(words([[length + 1]]));
  runToEnd(rechecker.check(grown, model, 9));
  expect(() => runToEnd(paused)).toThrow("a later check has begun");
  expect(isAccepted(() => runToEnd(rechecker.check(grown, model.with(length, -length - 1), 9)))).toBe(false);
});

test("a paused check cannot bring the lists of another formula into use", () => {
  const rechecker = new ModelRechecker();
  const long = SealedFormula.empty().with(words(Array.from({ length: 40_000 }, (_, at) => [at > 0 ? 2 : 1])));
  const paused = rechecker.check(long, Int32Array.of(1, 2), 9);
  paused.next();
  const other = SealedFormula.empty().with(words([[3]]));
  for (let call = 0; call < 2; call++) runToEnd(rechecker.check(other, Int32Array.of(3), 9));
  expect(() => {
    runToEnd(paused);
    runToEnd(rechecker.check(long, Int32Array.of(-1, 2), 9));
  }).toThrow("a later check has begun");
});

test("a large solver mends its last model for an easy call, and searches for the others", () => {
  const clauses = randomFormula(1, 8000, 20_000);
  const [solver, random] = [new Solver(), seededRandom(1)];
  solver.addClauses(clauses);
  let { model, statistics } = solver.solveSync();
  const kinds = { mended: 0, searched: 0 };
  for (let call = 0; call < 100; call++) {
    const lost = Array.from(
      { length: call % 10 ? 2 : 400 },
      () => -model[Math.floor(random() * model.length)],
    );
    if (call % 3 === 0) solver.addClause(clauses[clauses.push(lost.slice(0, 2)) - 1]);
    const result = solver.solveSync({ assumptions: lost.slice(1) });
    kinds[result.statistics.decisions === statistics.decisions ? "mended" : "searched"]++;
    ({ statistics } = result);
    if (result.status === "unsat") continue;
    ({ model } = result);
    expect(satisfies([...clauses, ...lost.slice(1).map((literal) => [literal])], model)).toBe(true);
  }
  expect(kinds.mended).toBeGreaterThan(50);
  expect(kinds.searched).toBeGreaterThan(10);
});

test("long clauses are not read again for each literal that changes", () => {
  const long = Array.from({ length: 20_000 }, (_, at) => at + 1);
  const solver = new Solver();
  solver.addClauses([long, long.map((literal) => -literal)]);
  const read = vi.spyOn(SealedFormula.prototype, "read");
  onTestFinished(() => read.mockRestore());
  for (let call = 0; call < 14; call++) {
    read.mockClear();
    const assumptions = long.slice(0, 300).map((literal) => (call % 2 ? literal : -literal));
    expect(solver.solveSync({ assumptions }).certified).toBe(true);
  }
  expect(read.mock.results.reduce((words, { value }) => words + value.length, 0)).toBeLessThan(
    6 * long.length,
  );
});
