import { expect, test } from "vitest";
import { median } from "../../bench/common/figures.js";
import type { Judgement, Outcome } from "../../bench/race/judge.js";
import { score, summarize } from "../../bench/race/score.js";

test("the score is the geometric mean of times shifted by one second", () => {
  const results = [
    { outcome: "sat", seconds: 1 },
    { outcome: "unsat", seconds: 7 },
  ] as const;
  expect(score(results, 30)).toBeCloseTo(Math.sqrt(2 * 8) - 1);
});

test.each<Outcome>(["timeout", "unknown", "wrong", "uncertified", "wrong engine", "crash"])(
  "%s counts as twice the limit, however soon it came",
  (outcome) => expect(score([{ outcome, seconds: 0.1 }], 30)).toBeCloseTo(60),
);

test("the median goes by value, and halves the middle pair", () => {
  expect(median([100, 8, 9])).toBe(9);
  expect(median([100, 9, 20, 30])).toBe(25);
});

test("a summary takes one solver's results, and charges it for unsatisfiable formulas it left", () => {
  const rival = { solver: "rival", outcome: "unsat", seconds: 0, peakMegabytes: 999 } as const;
  const formulas: Judgement[] = [
    { status: "sat", results: [{ solver: "ours", outcome: "sat", seconds: 26, peakMegabytes: 10 }] },
    {
      status: "unsat",
      results: [{ solver: "ours", outcome: "unsat", seconds: 0, peakMegabytes: 20 }, rival],
    },
    {
      status: "unsat",
      results: [{ solver: "ours", outcome: "timeout", seconds: 32, peakMegabytes: 90 }, rival],
    },
  ];
  expect(summarize("ours", formulas, 31.5)).toEqual({
    solver: "ours",
    sat: 1,
    unsat: 1,
    faults: 0,
    score: expect.closeTo(Math.cbrt(27 * 1 * 64) - 1),
    unsatScore: expect.closeTo(Math.sqrt(1 * 64) - 1),
    largestMegabytes: 90,
    medianMegabytes: 20,
  });
});
