// Local search: what it finds, and how it spends its effort.

import { describe, expect, test } from "vitest";
import { Progress } from "../../solver/simplification/walk/progress.js";
import { range } from "../../spec/random.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { ENCODINGS, solve } from "../support/solving.js";
import { only } from "../support/techniques.js";

const OFTEN = { reduceInterval: 5, modeInterval: 100, rephaseInterval: 100 };

test("local search finds the models of random formulas that the search alone does not", () => {
  const solved = (walk) =>
    range(4).filter((seed) => {
      const settings = { options: only({ walk, ...OFTEN }), check: false, conflictLimit: 2000 };
      return solve(randomFormula(seed, 1000, 3800), settings).status === "sat";
    }).length;
  expect(solved(true)).toBeGreaterThan(solved(false) + 1);
});

describe("the walk before the search", () => {
  const early = (clauses, walk) =>
    solve(clauses, {
      options: only({ walk, factor: true, rat: true }),
      proof: ENCODINGS[0],
      conflictLimit: 300,
    });

  test("leads to a model without a conflict", () => {
    const { certified, statistics } = early(randomFormula(1, 1000, 3500), true);
    expect([certified, statistics.walks, statistics.conflicts]).toEqual([true, 1, 0]);
  });

  test("leaves the search as it was if it finds none", () => {
    const [walked, unwalked] = [true, false].map((walk) => early(randomFormula(1, 200, 1000), walk));
    expect(walked.statistics.flips).toBeGreaterThan(1000);
    expect(String(walked.proof)).toBe(String(unwalked.proof));
  });

  test("ends early where one clause always stays broken", () => {
    const { flips } = early(pigeonhole(17), true).statistics;
    expect(flips).toBeGreaterThan(3000);
    expect(flips).toBeLessThan(6000);
  });
});

describe("a walk's progress", () => {
  function after(brokenCounts) {
    const progress = new Progress();
    progress.begin(1000);
    for (const broken of brokenCounts) progress.noteFlip(broken);
    return { isPromising: progress.isPromising(), isStuck: progress.isStuck() };
  }

  test.each([
    ["while it descends", range(900).map((flip) => 1000 - flip), true, false],
    ["once it has levelled off far from a model", [100, ...Array(5000).fill(120)], false, false],
    ["once it has been close to a model", [3, ...Array(5000).fill(20)], true, false],
    ["once it stays at its best", Array(5000).fill(1), true, true],
  ])("is judged %s", (_, brokenCounts, isPromising, isStuck) => {
    expect(after(brokenCounts)).toEqual({ isPromising, isStuck });
  });
});
