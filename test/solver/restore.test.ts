// Variables that simplification has removed must come back when a later clause or assumption names them.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkProof, parseDimacs, Solver, solveSync } from "../../api/index.js";
import { Neighbourhood } from "../../solver/simplification/sweep/neighbourhood.js";
import { LARGER, play, SMALL, script } from "../support/calls.js";
import { scratch } from "../support/command.js";
import { bruteForce, pigeonhole, randomCircuit, randomFormula, satisfies } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { RUNS_FACTOR } from "../support/property.js";
import { ENGINES, enableStateChecks, TINY_DEFAULTS } from "../support/solving.js";
import { only, RING } from "../support/techniques.js";

enableStateChecks();

const units = (literals) => literals.map((literal) => [literal]);

const REMOVERS = [
  ["elimination", only({ eliminate: true }), "eliminatedVariables"],
  ["substitution", only({ substitute: true }), "substitutedVariables"],
  ["sweeping", only({ sweep: true, substitute: true }), "substitutedVariables"],
  ["circuit sweeping", only({ fraig: true, substitute: true }), "substitutedVariables"],
  ["every technique", { lucky: false }, "eliminatedVariables"],
];

/** A model is its own evidence, and cores are shown to `isSatisfiable`. */
function judge({ clauses, assumptions, result }, isSatisfiable, context) {
  expect(result.certified, context).toBe(true);
  if (result.status === "sat") {
    expect(satisfies([...clauses, ...units(assumptions)], result.model), context).toBe(true);
    return;
  }
  expect(assumptions, context).toEqual(expect.arrayContaining(result.core));
  const blamed = result.clauseCore.map((index) => clauses[index]);
  expect(isSatisfiable([...blamed, ...units(result.core)]), context).toBe(false);
}

describe.each(REMOVERS)("after %s", (_name, options, counter) => {
  test("an assumption on a removed variable holds, and is blamed when it cannot", () => {
    for (const [first, second] of [
      [1, 2],
      [2, -3],
      [-3, 1],
    ]) {
      const solver = new Solver(options);
      solver.addClauses(RING);
      expect(solver.solveSync().statistics[counter]).toBeGreaterThan(1);
      expect(solver.solveSync({ assumptions: [first, -second] }).core).toEqual([first, -second]);
      for (const literal of [first, -first])
        expect(satisfies([...RING, [literal]], solver.solveSync({ assumptions: [literal] }).model)).toBe(
          true,
        );
    }
  });

  test("a later clause meets the clauses that went with its variables", () => {
    const solver = new Solver({ ...options, keepProofs: true });
    solver.addClauses(RING);
    expect(solver.solveSync().statistics[counter]).toBeGreaterThan(1);
    solver.addClauses([[2], [3]]);
    const result = solver.solveSync({ clauseCore: true });
    expect(result).toMatchObject({
      status: "unsat",
      certified: true,
      clauseCore: expect.arrayContaining([1, 5, 6]),
    });
    expect(result.statistics.restoredVariables).toBeGreaterThan(0);
  });

  test.each([
    ["brute force", SMALL, 80],
    ["a solver that removes nothing", LARGER, 16],
  ])("calls agree with %s", (_judge, shape, runs) => {
    const seen = { sat: 0, unsat: 0, restoring: 0 };
    for (let seed = 0; seed < runs * RUNS_FACTOR; seed++) {
      const { turns } = play(script(seed, shape), { ...options, engine: "js", seed });
      for (const [call, turn] of turns.entries()) {
        judge(turn, shape.isSatisfiable, `seed ${seed}, call ${call}`);
        seen[turn.result.status]++;
      }
      if (turns.at(-1).result.statistics.restoredVariables > 0) seen.restoring++;
    }
    expect(Math.min(seen.sat, seen.unsat, 2 * seen.restoring), JSON.stringify(seen)).toBeGreaterThan(runs);
  });

  test("every refutation exports as a RUP proof of the clauses added by then", async () => {
    let exported = 0;
    for (let seed = 0; seed < 12 * RUNS_FACTOR; seed++) {
      const { solver, turns } = play(script(seed, seed % 2 ? SMALL : LARGER), options);
      for (const { clauses, result } of turns.filter(({ result }) => result.status === "unsat"))
        for (const format of ["drat", "lrat"]) {
          const { formula, proof } = solver.certificate(result, { format });
          const refuted = [...clauses, ...units(result.core)];
          expect(parseDimacs(formula).clauses).toEqual(refuted);
          const verdict = await checkProof(refuted, proof, { format, everyStep: true, rupOnly: true });
          expect(verdict, `seed ${seed}`).toMatchObject({ status: "verified" });
          if (result.statistics.restoredVariables > 0) exported++;
        }
    }
    expect(exported).toBeGreaterThan(20);
  });

  test("a single call keeps its assumptions out of simplification's way", () => {
    const seen = { sat: 0, unsat: 0, removing: 0 };
    for (let seed = 0; seed < 300 * RUNS_FACTOR; seed++) {
      const clauses = [...randomCircuit(seed, 4, 9), ...randomFormula(seed, 13, 4)];
      const [assumptions] = randomFormula(seed + 1, 14, 1, 1 + (seed % 5));
      const engine = ENGINES[seed % 2];
      const result = solveSync(clauses, {
        ...TINY_DEFAULTS,
        ...options,
        engine,
        assumptions,
        clauseCore: true,
      });
      judge({ clauses, assumptions, result }, bruteForce, `seed ${seed}`);
      expect(result.statistics.restoredVariables).toBe(0);
      seen[result.status]++;
      if (result.statistics[counter] > 0) seen.removing++;
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(50);
  });
});

test("a later clause loses the variables that were fixed before it, which sweeping would merge for ever", () => {
  const solver = new Solver(only({ engine: "js", sweep: true, simplifyInterval: 5 }));
  const { gather } = Neighbourhood.prototype;
  const spy = vi.spyOn(Neighbourhood.prototype, "gather").mockImplementation(function (centre, limit) {
    expect(this.occurrences.trail.isAssigned(centre)).toBe(false);
    gather.call(this, centre, limit);
  });
  onTestFinished(() => spy.mockRestore());
  solver.addClauses([[101], [102]]);
  solver.solveSync();
  solver.addClauses([[-101, 102], [101, -102], ...pigeonhole(6)]);
  expect(solver.solveSync().status).toBe("unsat");
  expect(spy).toHaveBeenCalled();
});

for (const [checker, format] of [
  ["drat-trim", "drat"],
  ["lrat-trim", "lrat"],
  ["cake_lpr", "lrat"],
])
  test.skipIf(!onPath(checker))(`${checker} accepts certificates that cite restored clauses`, async () => {
    const file = scratch();
    let checked = 0;
    for (let seed = 0; seed < 8; seed++) {
      const { solver, turns } = play(script(seed, LARGER), { lucky: false });
      const restoring = turns.filter(
        ({ result }) => result.status === "unsat" && result.statistics.restoredVariables > 0,
      );
      for (const { result } of restoring.slice(0, 2)) {
        const { formula, proof } = solver.certificate(result, { format });
        const paths = [file("f.cnf", formula), file("proof", proof)];
        const verdict = await runOutsideChecker(checker, ...paths, { checkEveryStep: true, isBinary: true });
        expect(verdict.verified, `seed ${seed}: ${verdict.output}`).toBe(true);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(8);
  });
