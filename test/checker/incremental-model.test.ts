// The kernel's check of a model that reads only the new clauses, and those that have lost their true literal.

import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Solver } from "../../api/index.js";
import { runToEnd } from "../../base/task.js";
import {
  certifiedModel,
  IncrementalModelChecker,
  provenValue,
  SealedFormula,
} from "../../checker/kernel/index.js";
import { randomFormula, satisfies, seededRandom } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";

const words = (clauses) => Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));

test("it accepts just the models, however they change and the formula grows", () => {
  const verdicts = [0, 0];
  forAll(fc.nat(), 100, (seed) => {
    const random = seededRandom(seed);
    const below = (bound) => Math.floor(random() * bound);
    // Variables that are far apart collide in the table.
    const spread = (literal) => literal * [1, 64, 2 ** 27][seed % 3];
    const anyLiteral = () => spread((below(12) + 1) * (below(2) ? 1 : -1));
    const [checker, clauses, values] = [new IncrementalModelChecker(), [], new Map()];
    const modelOf = () => [...values].sort(([a], [b]) => a - b).map(([, literal]) => literal);
    let formula = SealedFormula.empty();
    let undoing = [];
    for (let call = 0; call < 40; call++) {
      for (const literal of undoing) values.set(Math.abs(literal), literal);
      const fresh = randomFormula(below(1e9), 12, below(4))
        .map((clause) => clause.map(spread))
        .filter((clause) => satisfies([clause], modelOf()) || below(200) === 0);
      clauses.push(...fresh);
      formula = formula.with(words(fresh));
      const before = modelOf();
      const changes = Array.from({ length: call ? below(3) : 15 }, anyLiteral);
      for (const literal of changes) values.set(Math.abs(literal), literal);
      const assumptions = below(4) === 0 ? [anyLiteral()] : [];
      const constraint = below(4) === 0 ? [anyLiteral(), anyLiteral()] : undefined;
      const isModel = satisfies(
        [...clauses, ...assumptions.map((literal) => [literal]), ...(constraint ? [constraint] : [])],
        modelOf(),
      );
      const question = formula.assuming(
        Int32Array.from(assumptions),
        constraint && Int32Array.from(constraint),
      );
      const check = checker.check(question, Int32Array.from([...undoing, ...changes]));
      let model = [];
      expect(isAccepted(() => ({ model } = certifiedModel(question, runToEnd(check))))).toBe(isModel);
      if (isModel) expect([...model]).toEqual(modelOf());
      verdicts[Number(isModel)]++;
      undoing = isModel ? [] : before;
    }
  });
  expect(Math.min(...verdicts)).toBeGreaterThan(500);
});

test("it takes no other formula", () => {
  const checker = new IncrementalModelChecker();
  const check = (clauses) =>
    runToEnd(checker.check(SealedFormula.empty().with(words(clauses)), Int32Array.of(1)));
  check([[1]]);
  expect(() => check([[2]])).toThrow("has not grown out of the last one");
});

test("a check that goes on after a later one has begun gives no evidence", () => {
  const units = Array.from({ length: 40_000 }, (_, at) => [at + 1]);
  const [checker, formula] = [new IncrementalModelChecker(), SealedFormula.empty().with(words(units))];
  const paused = checker.check(formula, Int32Array.from(units.flat()));
  expect(paused.next().done).toBe(false);
  expect(isAccepted(() => runToEnd(checker.check(formula, Int32Array.of(-40_000))))).toBe(false);
  expect(() => runToEnd(paused)).toThrow("a later check has begun");
  expect(isAccepted(() => runToEnd(checker.check(formula, Int32Array.of(40_000))))).toBe(true);
});

test("evidence tells no value once the model has changed", () => {
  const [checker, formula] = [new IncrementalModelChecker(), SealedFormula.empty().with(words([[1]]))];
  const evidence = runToEnd(checker.check(formula, Int32Array.of(1)));
  expect(provenValue(evidence, 1)).toBe(true);
  checker.check(formula, Int32Array.of(-1));
  expect(() => provenValue(evidence, 1)).toThrow("stale");
  expect(() => certifiedModel(formula, evidence)).toThrow("stale");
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
