// Symmetry breaking: what it proves, and which questions it must leave alone.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Solver, solveSync } from "../../api/index.js";
import { runToEnd } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import { breakSymmetry } from "../../solver/symmetry/breaker.js";
import { looksRegular } from "../../solver/symmetry/regularity.js";
import { isValidStep } from "../../spec/lrat.js";
import { range } from "../../spec/random.js";
import { isValidSrStep } from "../../spec/sr.js";
import {
  arbitrarySymmetricFormulas,
  binaryPigeons,
  cliqueColouring,
  plantedSymmetry,
  ramsey,
} from "../../spec/symmetric.js";
import {
  bruteForce,
  multiplierMiter,
  pigeonhole,
  randomFormula,
  satisfies,
  shuffled,
  toFormula,
} from "../support/formulas.js";
import { forAll, forAllAsync } from "../support/property.js";

const sealed = (clauses) => SealedFormula.of(toFormula(clauses));
const AT_ONCE = { symmetryDelay: 0 };

test("each step is valid by the naive definition, and the answer stays the same", () => {
  let steps = 0;
  forAll(arbitrarySymmetricFormulas(), 200, (clauses) => {
    const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
    function add(id, literals, hints, pairs) {
      const witness = range(pairs.length / 2).map((pair) => [pairs[2 * pair], pairs[2 * pair + 1] || true]);
      const step = { id, lemma: [...literals], hints: [...hints], witness };
      expect((witness.length > 0 ? isValidSrStep : isValidStep)(live, step), JSON.stringify(step)).toBe(true);
      live.set(id, step.lemma);
      steps += Number(witness.length > 0);
    }
    for (const page of runToEnd(breakSymmetry(sealed(clauses)))?.steps ?? []) readStepLog(page, { add });
    const { status, certified } = solveSync(clauses, AT_ONCE);
    expect([status, certified]).toEqual([solveSync(clauses, { symmetry: false }).status, true]);
  });
  expect(steps).toBeGreaterThan(500);
});

describe.each([
  ["clique colouring", cliqueColouring(14, 8, 7), cliqueColouring(14, 8, 8), 0],
  ["binary pigeons", binaryPigeons(15, 14), binaryPigeons(14, 14), 5000],
  ["Ramsey's graphs", ramsey(9, 3, 4), ramsey(8, 3, 4), 300],
  ["pigeons", pigeonhole(20), pigeonhole(20).slice(1), 0],
])("%s", (_, hard, twin, conflictLimit) => {
  const options = { ...AT_ONCE, count: false, conflictLimit };

  test("are refuted in few conflicts, in any order", () => {
    const results = range(3).map((seed) => solveSync(shuffled(hard, seed), options));
    expect(results.map(({ status, certified }) => [status, certified])).toEqual(
      Array(3).fill(["unsat", true]),
    );
    expect(solveSync(hard, { count: false, conflictLimit, symmetry: false }).status).toBe("unknown");
  });

  test("have a satisfiable twin, which gets a model of all its clauses", () => {
    const { model, certified, statistics } = solveSync(twin, AT_ONCE);
    expect([satisfies(twin, model), certified, statistics.symmetries > 0]).toEqual([true, true, true]);
  });
});

test("by default the search has a turn first, which counts toward the limit and the statistics", () => {
  expect(solveSync(cliqueColouring(5, 3, 2)).statistics.symmetries).toBe(0);
  const { status, statistics } = solveSync(cliqueColouring(14, 8, 7));
  expect([status, statistics.conflicts > 0, statistics.proofSteps.symmetry]).toEqual([
    "unsat",
    true,
    statistics.symmetries,
  ]);
  const limited = solveSync(ramsey(18, 4, 4), { conflictLimit: 150, symmetryDelay: 1000 }).statistics;
  expect([limited.conflicts, limited.symmetries > 0]).toEqual([150, true]);
});

test("a look that finds nothing leaves the search as it was", () => {
  const clauses = randomFormula(1, 150, 640);
  expect(solveSync(clauses, { symmetryDelay: 1000 })).toEqual(solveSync(clauses, { symmetry: false }));
});

test("a few rounds of refinement turn down a random formula and a circuit", () => {
  const formulas = [randomFormula(1, 300, 1200), multiplierMiter(6).slice(7), pigeonhole(9), ramsey(9, 3, 4)];
  expect(formulas.map((clauses) => runToEnd(looksRegular(sealed(clauses))))).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test.each([
  ["DRAT", { proof: "drat" }],
  ["LRAT with RAT", { proof: "lrat", rat: true }],
  ["DPR", { proof: "dpr" }],
  ["a run without RAT", { rat: false }],
  ["a core of clauses", { clauseCore: true, rat: true }],
  ["assumptions", { assumptions: [1] }],
  ["preferred phases", { phases: [1] }],
])("it makes no step for %s", (_, options) => {
  expect(solveSync(pigeonhole(4), AT_ONCE).statistics.symmetries).toBeGreaterThan(0);
  expect(solveSync(pigeonhole(4), { ...AT_ONCE, ...options }).statistics.symmetries).toBe(0);
});

test("lists, cores, optima and later clauses agree with brute force on symmetric formulas", async () => {
  const VARIABLES = 6;
  const assignments = range(2 ** VARIABLES).map((bits) =>
    range(VARIABLES).map((at) => (bits & (1 << at) ? at + 1 : -at - 1)),
  );
  await forAllAsync(
    fc.tuple(fc.nat(), fc.integer({ min: 1, max: 4 }), fc.constantFrom(...assignments)),
    60,
    async ([seed, size, signs]) => {
      const clauses = plantedSymmetry(seed, VARIABLES, size);
      const models = assignments.filter((model) => satisfies(clauses, model));
      const solver = new Solver(AT_ONCE);
      solver.addClauses(clauses);
      expect((await solver.solve()).status).toBe(models.length > 0 ? "sat" : "unsat");

      let listed = 0;
      for await (const _ of solver.models({ over: range(VARIABLES).map((at) => at + 1) })) listed++;
      expect(listed).toBe(models.length);

      const costOf = (model) =>
        signs.reduce((sum, literal, at) => sum + (model.includes(literal) ? at + 1 : 0), 0);
      const { cost = Infinity } = await solver.minimize(signs.map((literal, at) => [at + 1, literal]));
      expect(cost).toBe(Math.min(...models.map(costOf)));

      const units = (literals) => literals.map((literal) => [literal]);
      const assumed = solveSync(clauses, { ...AT_ONCE, assumptions: signs.slice(0, 3) });
      expect(assumed.status === "sat").toBe(bruteForce([...clauses, ...units(signs.slice(0, 3))]));
      if (assumed.core) expect(bruteForce([...clauses, ...units(assumed.core)])).toBe(false);

      solver.addClauses(units(signs.slice(3)));
      expect(solver.solveSync().status === "sat").toBe(bruteForce([...clauses, ...units(signs.slice(3))]));
    },
  );
});
