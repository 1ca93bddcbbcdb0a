// Lists of models, optima and minimal cores of clauses, against brute force.

import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  ArgumentError,
  checkProof,
  parseDimacs,
  Refusal,
  Solver,
  StoppedError,
  solveSync,
} from "../../api/index.js";
import { gateChain } from "../../bench/linearity/formulas.js";
import { Optimum } from "../../checker/kernel/index.js";
import { GrowingFormula } from "../../checker/kernel/joins/growing-formula.js";
import { ModelChecker } from "../../checker/kernel/proved/model-checker.js";
import { le, Problem, sum, times } from "../../logic/index.js";
import { Rotation } from "../../optimize/rotation.js";
import { Series } from "../../optimize/series.js";
import { LastModel } from "../../solver/run/last-model.js";
import { Run } from "../../solver/run/run.js";
import {
  bruteForce,
  endless,
  pigeonhole,
  randomFormula,
  satisfies,
  seededRandom,
} from "../support/formulas.js";
import { forAll, forAllAsync } from "../support/property.js";
import { untidyFormula } from "../support/small-formulas.js";
import { TINY_INTERVALS } from "../support/solving.js";

const VARIABLES = 10;
const ASSIGNMENTS = Array.from({ length: 2 ** VARIABLES }, (_, bits) =>
  Array.from({ length: VARIABLES }, (_, at) => ((bits >> at) & 1 ? at + 1 : -at - 1)),
);
const units = (literals) => literals.map((literal) => [literal]);
const costOf = (terms, model) =>
  terms.reduce((cost, [weight, literal]) => cost + weight * model.includes(literal), 0);
const byPriority = (first, second) => first.map((cost, index) => cost - second[index]).find(Boolean) ?? 0;
const seeds = fc.noShrink(fc.nat());

function randomCase(seed, clauseCount = 10 + (seed % 31)) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const literals = (most) =>
    Array.from({ length: below(most + 1) }, () => (1 + below(VARIABLES)) * (below(2) ? 1 : -1));
  const clauses = seed % 4 === 0 ? untidyFormula(seed) : randomFormula(seed, VARIABLES, clauseCount);
  const solver = new Solver({
    ...(below(2) && TINY_INTERVALS),
    engine: below(4) ? "wasm" : "js",
    keepProofs: true,
    rat: below(2) > 0,
  });
  solver.addClauses({ variables: VARIABLES, clauses });
  const assumptions = literals(2);
  const models = ASSIGNMENTS.filter((model) => satisfies([...clauses, ...units(assumptions)], model));
  return { below, literals, clauses, solver, assumptions, models };
}

async function listed(models) {
  const all = [];
  for (let next = await models.next(); ; next = await models.next()) {
    if (next.done) return { all, end: next.value };
    all.push(next.value.join());
  }
}

function replace(owner, method, make) {
  const original = owner[method];
  const spy = vi.spyOn(owner, method).mockImplementation(make(original));
  onTestFinished(() => spy.mockRestore());
}

describe("models", () => {
  test("lists each once, over all declared variables or chosen ones, and leaves the solver as it was", () =>
    forAllAsync(seeds, 100, async (seed) => {
      const { below, literals, solver, assumptions, models } = randomCase(seed);
      const over = below(2) ? undefined : [...new Set(literals(8).map(Math.abs))].sort((a, b) => a - b);
      const { all, end } = await listed(solver.models({ assumptions, over }));
      const shown = (model) => (over?.map((variable) => model[variable - 1]) ?? model).join();
      expect(all.sort()).toEqual([...new Set(models.map(shown))].sort());
      expect(end).toMatchObject({ count: all.length, certified: true });
      expect(solver.solveSync({ assumptions }).status).toBe(models.length > 0 ? "sat" : "unsat");
    }));

  test("counts as blocking clauses do, through restarts and simplification", async () => {
    const clauses = randomFormula(5, 60, 235);
    const over = Array.from({ length: 30 }, (_, at) => at + 1);
    const [solver, blocked] = [new Solver(TINY_INTERVALS), new Solver()];
    for (const each of [solver, blocked]) each.addClauses(clauses);
    const expected = [];
    for (let { model } = blocked.solveSync(); model; { model } = blocked.solveSync()) {
      expected.push(model.slice(0, 30).join());
      blocked.addClause(model.slice(0, 30).map((literal) => -literal));
    }
    expect(expected.length).toBeGreaterThan(100);
    expect((await listed(solver.models({ over }))).all.sort()).toEqual(expected.sort());
  });

  test("a list that is stopped throws, and an unchecked one says so", async () => {
    const [solver, unchecked] = [new Solver(), new Solver({ check: false })];
    solver.addClauses(endless());
    await expect(solver.models({ conflictLimit: 3 }).next()).rejects.toThrow(
      new StoppedError("conflict limit"),
    );
    expect((await listed(unchecked.models({ over: [4] }))).end).toMatchObject({ count: 2, certified: false });
  });

  test.each([
    ["ends too soon", () => ({ status: "unsat", core: new Int32Array(0), id: 1 }), Refusal],
    ["repeats a model", () => ({ status: "sat", changes: Int32Array.of(1, 2) }), "has come twice"],
    ["gives no model", () => ({ status: "sat", changes: Int32Array.of(-1, -2) }), "does not satisfy"],
  ])("an engine that %s is refused", async (_, claim, refusal) => {
    replace(
      Run.prototype,
      "solveBlocked",
      (original) =>
        function* (...args) {
          if ((yield* original.apply(this, args)).status === "unsat")
            throw new Error("the fault went unseen");
          return claim();
        },
    );
    const solver = new Solver();
    solver.addClause([1, 2]);
    await expect(listed(solver.models({ phases: [1, 2] }))).rejects.toThrow(refusal);
  });
});

describe("minimize", () => {
  test("finds the optimum of several sums, with a certificate that holds the formula", () =>
    forAllAsync(seeds, 150, async (seed) => {
      const { below, literals, clauses, solver, assumptions, models } = randomCase(seed);
      const scale = [3, 20, 1000][below(3)];
      const objectives = Array.from({ length: 1 + below(3) }, () =>
        literals(14).map((literal) => [below(scale) - below(2), literal]),
      );
      const costsOf = (model) => objectives.map((terms) => costOf(terms, model));
      const best = await solver.minimize(objectives, { assumptions });
      expect([best.status, best.certified]).toEqual([models.length > 0 ? "optimal" : "unsat", true]);
      const { formula, proof } = solver.certificate(best, { format: "lrat" });
      expect(parseDimacs(formula).clauses.slice(0, clauses.length)).toEqual(clauses);
      expect((await checkProof(parseDimacs(formula), proof)).status).toBe("verified");
      if (best.status === "unsat") return;
      const [least] = models.map(costsOf).sort(byPriority);
      expect([best.cost, costsOf(best.model)]).toEqual([least, least]);
      expect(satisfies([...clauses, ...units(assumptions)], best.model)).toBe(true);
    }));

  test("wherever it is stopped, no model is below its bound, and a certificate backs that", async () => {
    let stopped = 0;
    await forAllAsync(seeds, 60, async (seed) => {
      const clauses = randomFormula(seed, VARIABLES, 30, 3).map((clause) => clause.map(Math.abs));
      const terms = ASSIGNMENTS.at(-1).map((variable) => [1 + ((variable * seed) % 7), variable]);
      const costs = ASSIGNMENTS.filter((model) => satisfies(clauses, model)).map((model) =>
        costOf(terms, model),
      );
      const solver = new Solver({ keepProofs: true });
      solver.addClauses(clauses);
      const bounds = [];
      const onBound = ({ lowerBound }) => bounds.push(lowerBound);
      const best = await solver.minimize(terms, { conflictLimit: 1 + (seed % 8), onBound });
      expect([...bounds, best.lowerBound]).toEqual([...bounds.toSorted((a, b) => a - b), bounds.at(-1) ?? 0]);
      expect(best.lowerBound).toBeLessThanOrEqual(Math.min(...costs));
      if (best.model)
        expect([satisfies(clauses, best.model), costOf(terms, best.model)]).toEqual([true, best.cost]);
      const { formula, proof } = solver.certificate(best);
      expect((await checkProof(parseDimacs(formula), proof)).status).toBe("verified");
      if (best.status === "unknown" && best.lowerBound > 0) stopped++;
    });
    expect(stopped).toBeGreaterThan(5);
  });

  test("a knapsack gets a model near its optimum, long before the bound is there", async () => {
    const random = seededRandom(5);
    const items = Array.from({ length: 60 }, () =>
      [random(), random()].map((share) => 1 + Math.floor(99 * share)),
    );
    const worths = new Array(1001).fill(0);
    for (const [size, worth] of items)
      for (let left = 1000; left >= size; left--)
        worths[left] = Math.max(worths[left], worths[left - size] + worth);
    const problem = new Problem({ count: false });
    const packed = items.map((_, index) => problem.bool(`item ${index}`));
    const total = (column, sign) =>
      sum(packed.map((item, index) => times(sign * items[index][column], item)));
    problem.require(le(total(0, 1), 1000));
    const { status, cost, lowerBound } = await problem.minimize(total(1, -1), { conflictLimit: 5000 });
    expect([status, lowerBound <= -worths[1000], cost < -0.97 * worths[1000]]).toEqual([
      "unknown",
      true,
      true,
    ]);
  });

  test("counts on where a core has many true literals", () =>
    forAllAsync(seeds, 60, async (seed) => {
      const clauses = randomFormula(seed, VARIABLES, 40 + (seed % 200), 2 + (seed % 4)).map((clause) =>
        clause.map(Math.abs),
      );
      const terms = ASSIGNMENTS.at(-1).map((variable) => [seed % 3 ? 1 : 5 + (variable % 3), variable]);
      const solver = new Solver();
      solver.addClauses(clauses);
      const costs = ASSIGNMENTS.filter((model) => satisfies(clauses, model)).map((model) =>
        costOf(terms, model),
      );
      expect(await solver.minimize(terms)).toMatchObject({ status: "optimal", cost: Math.min(...costs) });
    }));

  test("a stopped call has the last model that it reported", async () => {
    const solver = new Solver();
    const clauses = endless().map((clause, index) => [...clause, 1000 + (index % 3)]);
    solver.addClauses(clauses);
    const reported = [];
    const objective = [1000, 1001, 1002].map((literal) => [1, literal]);
    const best = await solver.minimize(objective, {
      conflictLimit: 5000,
      onModel: (better) => reported.push(better),
    });
    expect(best).toMatchObject({
      status: "unknown",
      certified: false,
      reason: "conflict limit",
      ...reported.at(-1),
    });
    expect(satisfies(clauses, best.model)).toBe(true);
  });

  test("a signal ends the building of a counter, and the call keeps its best model", async () => {
    const inputs = Array.from({ length: 2000 }, (_, index) => index + 1);
    const solver = new Solver();
    solver.addClauses([inputs, [-1, 2001], [-2001, 2002]]);
    const controller = new AbortController();
    let variablesAfterStop = 0;
    replace(
      GrowingFormula.prototype,
      "newVariable",
      (original) =>
        function () {
          controller.abort();
          variablesAfterStop++;
          return original.call(this);
        },
    );
    const objectives = [inputs.map((input) => [1, input]), [[1, 2002]]];
    const result = await solver.minimize(objectives, { signal: controller.signal });
    expect(result).toMatchObject({ status: "unknown", reason: "aborted" });
    expect(result.cost).toEqual(objectives.map((terms) => costOf(terms, result.model)));
    expect(variablesAfterStop).toBeLessThan(inputs.length / 4);
  });

  test("a lower bound that rests on a false core is refused", async () => {
    // The cheaper literal drops out of the core, so the bound meets the cost of a model that is not the best.
    replace(
      Optimum.prototype,
      "relax",
      (original) =>
        function (_, evidence) {
          original.call(this, [1], evidence);
        },
    );
    replace(
      Run.prototype,
      "solve",
      (original) =>
        function (formula, call) {
          return original.call(this, formula, { ...call, phases: call.phases && Int32Array.of(1, -2) });
        },
    );
    const solver = new Solver();
    solver.addClause([1, 2]);
    await expect(
      solver.minimize([
        [5, 1],
        [4, 2],
      ]),
    ).rejects.toThrow("is not assumed");
  });

  test("a model that leaves out a variable of the objective has no cost", async () => {
    replace(LastModel.prototype, "update", () => () => Int32Array.of(1));
    const solver = new Solver();
    solver.addClause([1]);
    await expect(
      solver.minimize([
        [2, 1],
        [3, 2],
        [2, -2],
      ]),
    ).rejects.toThrow("leaves out the variable 2");
  });

  test("finds cores among more terms than one call assumes, wherever they stand", async () => {
    const pairs = Array.from({ length: 700 }, (_, index) => [
      index + 1,
      index < 400 ? 1400 - index : index + 301,
    ]);
    const solver = new Solver();
    solver.addClauses(pairs);
    const weightOf = (variable) => 1 + (variable % 3);
    const best = await solver.minimize(
      pairs
        .flat()
        .sort((a, b) => a - b)
        .map((variable) => [weightOf(variable), variable]),
    );
    const least = pairs.reduce((total, pair) => total + Math.min(...pair.map(weightOf)), 0);
    expect([best.status, best.cost]).toEqual(["optimal", least]);
  });

  test.each([
    [[[0.5, 1]]],
    [[[1, 0]]],
    [
      [
        [2 ** 52, 1],
        [2 ** 52, 2],
      ],
    ],
    [[[1]]],
    ["cheap"],
  ])("%j is refused", (objective) => expect(new Solver().minimize(objective)).rejects.toThrow(ArgumentError));
});

describe("minimal", () => {
  test("no assumption and no clause of the cores can be left out", () => {
    let largest = 0;
    forAll(seeds, 100, (seed) => {
      const { literals, clauses, solver } = randomCase(seed, 25 + (seed % 40));
      const { status, core, clauseCore, minimal } = solver.solveSync({
        assumptions: literals(8),
        minimal: true,
        clauseCore: true,
      });
      if (status === "sat") return;
      const all = [...clauseCore.map((index) => clauses[index]), ...units(core)];
      expect([minimal, bruteForce(all)]).toEqual([true, false]);
      for (const index of all.keys()) expect(bruteForce(all.toSpliced(index, 1))).toBe(true);
      for (const index of core.keys())
        expect(bruteForce([...clauses, ...units(core.toSpliced(index, 1))])).toBe(true);
      largest = Math.max(largest, clauseCore.length);
    });
    expect(largest).toBeGreaterThan(15);
  });

  test("a stopped call gives a core, and says that it may not be minimal", () => {
    const clauses = [...endless().map((clause) => [...clause, -901]), [-901, -902]];
    const result = solveSync(clauses, { assumptions: [902, 901], minimal: true, conflictLimit: 50 });
    expect(result).toMatchObject({ status: "unsat", certified: true, core: [902, 901], minimal: false });
  });

  test.each([
    ["clause", pigeonhole(3), { clauseCore: true }],
    ["assumption", [[-1, -2, -3]], { assumptions: [1, 2, 3] }],
  ])("a %s is necessary only by a checked model", (_, clauses, options) => {
    replace(
      Rotation.prototype,
      "from",
      (original) =>
        function* (model, first) {
          const { core } = this;
          this.core = { assign: (literal) => core.assign(literal), keepRotated() {} };
          yield* original.call(this, model, first);
          core.keepRotated(first === 0 ? 1 : 0);
        },
    );
    expect(() => solveSync(clauses, { ...options, minimal: true })).toThrow(/a rotated model does not show/);
  });

  test("a chain of AND gates has its clauses certified without a search for each", () => {
    const clauses = gateChain(100);
    const searches = vi.spyOn(Series.prototype, "solve");
    onTestFinished(() => searches.mockRestore());
    const { minimal, clauseCore } = solveSync(clauses, { minimal: true, clauseCore: true });
    expect([minimal, clauseCore.length]).toEqual([true, clauses.length]);
    expect(searches.mock.calls.length).toBeLessThan(5);
  });

  describe("a chain of implications", () => {
    const LINKS = 300;
    const links = Array.from({ length: LINKS }, (_, index) => [-index - 1, index + 2]);
    const ends = [[1], [-LINKS - 1]];

    test("has its clauses certified without reading a whole model for each", () => {
      const checks = vi.spyOn(ModelChecker.prototype, "take");
      onTestFinished(() => checks.mockRestore());
      const { minimal, clauseCore } = solveSync([...links, ...ends], { minimal: true, clauseCore: true });
      expect([minimal, clauseCore.length]).toEqual([true, LINKS + 2]);
      expect(checks.mock.calls.length).toBeLessThan(5);
    });

    test("has its selectors certified without a search for each", () => {
      const searches = vi.spyOn(Series.prototype, "solve");
      onTestFinished(() => searches.mockRestore());
      const assumptions = links.map((_, index) => 1000 + index);
      const clauses = [...links.map((link, index) => [...link, -assumptions[index]]), ...ends];
      const { minimal, core } = solveSync(clauses, { assumptions, minimal: true });
      expect([minimal, core.length]).toEqual([true, LINKS]);
      expect(searches.mock.calls.length).toBeLessThan(5);
    });
  });
});

test("phases that make a model are that model", () =>
  forAll(seeds, 50, (seed) => {
    const { below, solver, assumptions, models } = randomCase(seed);
    for (let round = 0; round < 3 && models.length > 0; round++) {
      const phases = models[below(models.length)];
      expect(solver.solveSync({ assumptions, phases }).model).toEqual(phases);
    }
  }));
