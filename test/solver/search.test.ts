// What guides the search: lucky phases, local search, tiers and reason bumping; and what must not.

import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Analyzer } from "../../solver/learning/analyze.js";
import { Tiers } from "../../solver/learning/tiers.js";
import { Search } from "../../solver/search-loop.js";
import { CORE_GLUE, TIER2_GLUE } from "../../solver/state/clauses.js";
import { arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import { range } from "../../spec/random.js";
import { arbitraryOptions } from "../../tools/fuzz/options.js";
import { multiplierMiter, pigeonhole, randomFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { ENCODINGS, solve, TINY_DEFAULTS } from "../support/solving.js";
import { GADGETS, only, sideBySide } from "../support/techniques.js";

const TECHNIQUE_COUNTERS = [
  "subsumedClauses",
  "selfSubsumedClauses",
  "eliminatedVariables",
  "eliminatedGates",
  "substitutedVariables",
  "failedLiterals",
  "congruentVariables",
  "sweptUnits",
  "sweptVariables",
  "vivifiedClauses",
  "flips",
  "luckyModels",
];

function spyOn(prototype, method) {
  const spy = vi.spyOn(prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe("lucky phases", () => {
  // Far above the threshold, so that the search does not come upon the planted model at once.
  const planted = (sign) =>
    randomFormula(1, 200, 2000).filter((clause) => clause.some((literal) => literal * sign > 0));

  test.each([-1, 1])("find the model in which every literal has the sign %i, without a conflict", (sign) => {
    const { model, statistics } = solve(planted(sign));
    expect(statistics).toMatchObject({ luckyModels: 1, conflicts: 0, eliminatedVariables: 0 });
    expect([...model].filter((literal) => literal * sign < 0)).toEqual([]);
  });

  test("try the variables backward too", () => {
    // Forward, variables 1 and 2 get the same value, which conflicts. Backward, variables 5 and 4 tell them apart.
    const unequal = [
      [1, 2, 3],
      [1, 2, -3],
      [-1, -2, 3],
      [-1, -2, -3],
    ];
    const luckOf = (clauses) => solve(clauses).statistics.luckyModels;
    const apart = [
      [4, 1, 5],
      [4, -2, 5],
    ];
    expect([luckOf([...unequal, ...apart]), luckOf(pigeonhole(3))]).toEqual([1, 0]);
  });

  test("give way to the search when they fail", () => {
    const [tried, untried] = [true, false].map((lucky) => solve(pigeonhole(2), { options: only({ lucky }) }));
    expect(tried).toMatchObject({ status: "unsat", certified: true, statistics: { luckyModels: 0 } });
    expect(tried.statistics.propagations).toBeGreaterThan(untried.statistics.propagations);
  });
});

test("local search finds the models of random formulas that the search alone does not", () => {
  const solved = (walk) =>
    range(4).filter((seed) => {
      const options = only({ walk, reduceInterval: 5, modeInterval: 100, rephaseInterval: 100 });
      return (
        solve(randomFormula(seed, 1000, 3700), { options, check: false, conflictLimit: 6000 }).status ===
        "sat"
      );
    }).length;
  expect(solved(true)).toBeGreaterThan(solved(false) + 1);
});

describe("dynamic tiers", () => {
  function limitsAfter(glues) {
    const tiers = new Tiers();
    for (const glue of glues) tiers.noteUse(glue);
    tiers.adapt();
    return [tiers.coreGlue, tiers.middleGlue];
  }

  test("are the fixed ones until a clause has been used", () => {
    expect(limitsAfter([])).toEqual([CORE_GLUE, TIER2_GLUE]);
  });

  test("cover half of all uses, and nine in ten", () => {
    expect(limitsAfter(range(20).map((index) => index + 1))).toEqual([10, 18]);
  });

  test("stay in bounds when every glue is huge", () => {
    expect(limitsAfter([5000, 70_000])).toEqual([127, 127]);
  });

  test("change which clauses a reduction keeps", () => {
    const [dynamic, fixed] = [true, false].map((dynamicTiers) =>
      solve(pigeonhole(7), { options: only({ dynamicTiers, reduceInterval: 100 }), conflictLimit: 500 }),
    );
    expect(dynamic.statistics.deletedClauses).not.toBe(fixed.statistics.deletedClauses);
  });
});

test("reason bumping changes the search in stable mode, and only there", () => {
  const proofs = (modeInterval) =>
    [true, false].map((bumpReasons) =>
      String(
        solve(multiplierMiter(4), { options: { bumpReasons, modeInterval }, proof: ENCODINGS[0] }).proof,
      ),
    );
  const bumps = spyOn(Analyzer.prototype, "addReasonSide");
  expect(new Set(proofs(1_000_000)).size).toBe(1);
  expect(bumps).not.toHaveBeenCalled();
  expect(new Set(proofs(10)).size).toBe(2);
});

test("pausing after every turn, in every technique, changes neither the run nor the proof", () => {
  const clauses = sideBySide(GADGETS, multiplierMiter(4));
  const settings = {
    options: { ...TINY_DEFAULTS, simplifyInterval: 10, reduceInterval: 10 },
    proof: ENCODINGS[2],
  };
  const unpaused = solve(clauses, settings);
  const { run } = Search.prototype;
  const slices = spyOn(Search.prototype, "run").mockImplementation(function (_ticks, conflictLimit) {
    return run.call(this, 1, conflictLimit);
  });
  const paused = solve(clauses, settings);
  expect(slices.mock.calls.length).toBeGreaterThan(paused.statistics.conflicts);
  expect(paused.statistics).toEqual(unpaused.statistics);
  expect(paused.proof.equals(unpaused.proof)).toBe(true);
  const idle = TECHNIQUE_COUNTERS.filter((name) => paused.statistics[name] === 0);
  expect(idle).toEqual(["luckyModels"]);
});

test("each technique does something in at least one of fifty of the fuzzer's runs", () => {
  const fired = Object.fromEntries(TECHNIQUE_COUNTERS.map((name) => [name, 0]));
  let runs = 0;
  forAll(fc.tuple(arbitraryFormulas(), arbitraryOptions()), 1000, ([clauses, options]) => {
    const { statistics } = solve(clauses, { engine: "wasm", options, conflictLimit: 300 });
    runs++;
    for (const name in fired) if (statistics[name] > 0) fired[name]++;
  });
  for (const [name, count] of Object.entries(fired)) expect(count / runs, name).toBeGreaterThan(1 / 50);
});
