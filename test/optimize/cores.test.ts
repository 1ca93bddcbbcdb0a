// What strengthens the cores: each step by itself, and all of them against brute force, wherever the search is stopped.

import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkProof, parseDimacs, Solver } from "../../api/index.js";
import { Session } from "../../app/session.js";
import { solveSettings } from "../../app/settings.js";
import { Deadline } from "../../base/deadline.js";
import { runToEnd } from "../../base/task.js";
import { Optimum, SealedFormula } from "../../checker/kernel/index.js";
import { atMostOneSets } from "../../optimize/at-most-one.js";
import { Cores } from "../../optimize/cores.js";
import { heaviestFirst } from "../../optimize/heaviest-first.js";
import { Improver } from "../../optimize/improve.js";
import { Series } from "../../optimize/series.js";
import { below, distinctBelow, range, seededRandom } from "../../spec/random.js";
import { scratch } from "../support/command.js";
import { satisfies } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { forAllAsync } from "../support/property.js";

const VARIABLES = 11;
const ASSIGNMENTS = range(2 ** VARIABLES).map((bits) =>
  range(VARIABLES).map((at) => ((bits >> at) & 1 ? at + 1 : -at - 1)),
);
const sealed = (clauses) =>
  SealedFormula.empty().with(Int32Array.from(clauses.flatMap((each) => [...each, 0])));
const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
const costOf = (terms, model) =>
  terms.reduce((cost, [weight, literal]) => cost + weight * model.includes(literal), 0);

function coresOf(clauses, terms) {
  const optimum = runToEnd(Optimum.of(sealed(clauses), [terms]));
  const series = new Series(new Session({ ...solveSettings({ simplify: false }), isIncremental: true }), {});
  const cores = new Cores(series, optimum, () => {});
  const take = (literals) =>
    runToEnd(cores.take(literals, runToEnd(series.refute(cores.question(literals), Infinity))));
  return { optimum, series, cores, take };
}

test("literals are ordered by weight, however large, and ties stay as they were", () => {
  const weights = [1, 2 ** 53 - 1, 7, 1000, 7, 1001].map((weight, at) => [at + 1, weight]);
  expect(runToEnd(heaviestFirst(weights))).toEqual([2, 6, 4, 3, 5, 1]);
});

test("a set has only literals that clash in pairs, directly or through other binary clauses", () => {
  const clauses = [
    [1, 2],
    [1, 3],
    [2, 9],
    [-9, 3],
    [1, 4],
    [2, 4, 9],
    [5, 6],
    [7, -8],
  ];
  expect(runToEnd(atMostOneSets(sealed(clauses), [1, 2, 3, 4, 5, 6, 7, 8]))).toEqual([
    [1, 2, 3],
    [5, 6],
  ]);
});

test("a set raises the bound by all its weights but the heaviest", () => {
  const terms = [3, 9, 4, 7, 4].map((weight, at) => [weight, at + 1]);
  const { optimum, cores } = coresOf(subsets([1, 2, 3, 4, 5], 2), terms);
  runToEnd(cores.relaxAtMostOneSets());
  expect(optimum.lowerBounds).toEqual([18]);
});

test("a counter is exhausted up to the least number of true literals", () => {
  const literals = [1, 2, 3, 4, 5, 6];
  const { optimum, series, cores } = coresOf(
    subsets(literals, 3),
    literals.map((literal) => [1, literal]),
  );
  runToEnd(series.refute(cores.question(literals), Infinity));
  optimum.relax(literals, series.lastRefutation);
  runToEnd(cores.count());
  expect(optimum.lowerBounds).toEqual([4]);
});

test("a core loses a light member that its refutation used needlessly", () => {
  // With 2 false, only one value of 3 is left to refute. But 1 alone is a core.
  const clauses = [
    [2, 3],
    [1, -3, 4],
    [1, -3, -4],
    [1, 3, 5],
    [1, 3, -5],
  ];
  const { optimum, take } = coresOf(clauses, [
    [9, 1],
    [1, 2],
  ]);
  take([2, 1]);
  expect(optimum.lowerBounds).toEqual([9]);
});

/** Cliques, dense covers and other clauses, under one or two objectives. The last assignment is always a model. */
function randomProblem(seed) {
  const random = seededRandom(seed);
  const some = (count) => distinctBelow(random, VARIABLES, count).map((index) => index + 1);
  const clauses = [
    ...range(below(random, 4)).flatMap(() => subsets(some(2 + below(random, 4)), 2)),
    ...subsets(some(below(random, 8)), 3),
    ...range(below(random, 25)).map(() =>
      some(2 + below(random, 3)).map((variable, at) => (at > 0 && random() < 0.4 ? -variable : variable)),
    ),
  ];
  const most = [1, 6, 1000][below(random, 3)];
  const objectives = range(1 + below(random, 2)).map(() =>
    some(VARIABLES - below(random, 4)).map((literal) => [1 + below(random, most), literal]),
  );
  const solver = new Solver({ keepProofs: true });
  solver.addClauses(clauses);
  return { clauses, objectives, solver };
}

const byPriority = (first, second) => first.map((cost, at) => cost - second[at]).find(Boolean) ?? 0;

/** Runs the problem to its end, and again with a signal in one of that run's pauses. Returns both results. */
async function finishedAndStopped({ objectives, solver }, seed) {
  const controller = new AbortController();
  const { get } = Object.getOwnPropertyDescriptor(Deadline.prototype, "aborted");
  let [pauses, stopAt] = [0, Infinity];
  const spy = vi.spyOn(Deadline.prototype, "aborted", "get").mockImplementation(function () {
    if (++pauses >= stopAt) controller.abort();
    return get.call(this);
  });
  try {
    const finished = await solver.minimize(objectives);
    stopAt = pauses + 1 + (seed % pauses);
    return [finished, await solver.minimize(objectives, { signal: controller.signal })];
  } finally {
    spy.mockRestore();
  }
}

describe.each(["late", "at once"])("with the search for models starting %s", (start) => {
  test("no cost or bound is at odds with brute force in any pause, and a certificate backs the bound", async () => {
    if (start === "at once") {
      const spy = vi.spyOn(Improver.prototype, "takeTurn").mockImplementation(function () {
        return this.work(2000);
      });
      onTestFinished(() => spy.mockRestore());
    }
    let stoppedWithBound = 0;
    await forAllAsync(fc.noShrink(fc.nat()), 50, async (seed) => {
      const problem = randomProblem(seed);
      const { clauses, objectives, solver } = problem;
      const costsOf = (model) => objectives.map((terms) => costOf(terms, model));
      const [least] = ASSIGNMENTS.filter((model) => satisfies(clauses, model))
        .map(costsOf)
        .sort(byPriority);
      const [finished, stopped] = await finishedAndStopped(problem, seed);
      expect(finished).toMatchObject({ status: "optimal", certified: true, cost: least });
      for (const result of [finished, stopped]) {
        if (result.model)
          expect([satisfies(clauses, result.model), costsOf(result.model)]).toEqual([true, result.cost]);
        if (!result.lowerBound) continue;
        expect(byPriority(result.lowerBound, least)).toBeLessThanOrEqual(0);
        const { formula, proof } = solver.certificate(result);
        expect((await checkProof(parseDimacs(formula), proof)).status).toBe("verified");
      }
      if (stopped.status === "unknown" && stopped.lowerBound?.[0] > 0) stoppedWithBound++;
    });
    expect(stoppedWithBound).toBeGreaterThan(10);
  });
});

test.skipIf(!onPath("cake_lpr"))("cake_lpr accepts the certificates of optima and of bounds", async () => {
  const file = scratch();
  for (const seed of range(6)) {
    const problem = randomProblem(seed);
    for (const result of await finishedAndStopped(problem, 40 + 7 * seed)) {
      const { formula, proof } = problem.solver.certificate(result, { format: "lrat" });
      const verdict = await runOutsideChecker("cake_lpr", file("f.cnf", formula), file("proof", proof), {
        isBinary: true,
      });
      expect(verdict.verified, verdict.output).toBe(true);
    }
  }
});

test("a long objective is read in pauses, and its terms cancel across them", async () => {
  const count = 40_000;
  const terms = [1, -1].flatMap((sign) => range(count).map((index) => [2, sign * (index + 1)]));
  const solver = new Solver();
  const stopped = await solver.minimize(terms, { signal: AbortSignal.abort() });
  expect([stopped.status, stopped.lowerBound]).toEqual(["unknown", undefined]);
  expect(await solver.minimize(terms)).toMatchObject({ status: "optimal", cost: 2 * count });
});
