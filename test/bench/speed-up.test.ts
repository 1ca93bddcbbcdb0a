import { expect, test } from "vitest";
import { formatSpeedUps, type Raced } from "../../bench/race/speed-up.js";

const NAMES = ["qedsat", "qedsat --jobs 2"];

const raced = (kind: string, ...times: number[]): Raced => ({
  kind,
  status: "unsat",
  results: times.map((seconds, index) => ({
    solver: NAMES[index],
    outcome: seconds < 30 ? "unsat" : "timeout",
    seconds,
  })),
});

test("the speed-up is over the hard random and crafted formulas, with and without those that nobody solves", () => {
  const formulas = [
    raced("random", 8, 2),
    raced("crafted", 30, 30),
    raced("crafted", 2, 9),
    raced("application", 9, 9),
  ];
  const rows = formatSpeedUps(formulas, NAMES, 30).split("\n");
  const hard = [Math.sqrt(9 * 61) - 1, Math.sqrt(3 * 61) - 1].map((score) => score.toFixed(3));
  expect(rows.slice(1).map((row) => row.split(/ +/).slice(-4))).toEqual([
    ["2", ...hard, "1.79"],
    ["1", "8.000", "2.000", "4.00"],
    ["4", expect.any(String), expect.any(String), "0.97"],
  ]);
});
