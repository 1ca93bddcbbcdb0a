import { expect, test } from "vitest";
import { judge } from "../../bench/race/judge.js";
import { afterChecking } from "../../bench/race/pipeline.js";
import { summarize } from "../../bench/race/score.js";
import { formatSummaries } from "../../bench/race/standings.js";

const RUN = { seconds: 2, timedOut: false, peakMegabytes: 10, exitCode: 20, stdout: "", stderr: "" };

function resultOf(checker, ending) {
  const solving = { solver: "pipeline", run: RUN, claim: { status: "unsat" } };
  const checking = { ...RUN, seconds: 3, peakMegabytes: 40, ...ending };
  return judge([], "unsat", [afterChecking(solving, checker, { hasEmptyClause: false }, checking)])
    .results[0];
}

test.each([
  ["drat-trim", { stdout: "c done\n\rs VERIFIED", exitCode: 0 }],
  ["lrat-trim", { stdout: "s VERIFIED", exitCode: 20 }],
  ["cake_lpr", { stdout: "s VERIFIED UNSAT", exitCode: 0 }],
])("a proof that %s verifies costs both times and the larger memory", (checker, ending) => {
  expect(resultOf(checker, ending)).toMatchObject({ outcome: "unsat", seconds: 5, peakMegabytes: 40 });
});

test.each([
  ["drat-trim", { stdout: "s NOT VERIFIED", exitCode: 1 }, "uncertified"],
  ["lrat-trim", { exitCode: 0 }, "uncertified"],
  ["cake_lpr", { stderr: "a step failed", exitCode: 0 }, "uncertified"],
  ["cake_lpr", { stderr: "the heap is full", exitCode: 1 }, "crash"],
  ["lrat-trim", { stdout: "s VERIFIED", exitCode: 20, timedOut: true }, "timeout"],
])("without the word of %s in time, a refutation does not count: %j", (checker, ending, outcome) => {
  expect(resultOf(checker, ending).outcome).toBe(outcome);
});

test("a ratio compares scores over the same formulas, and one who sat some out has no score over all", () => {
  const result = (solver, outcome, seconds) => ({ solver, outcome, seconds });
  const formulas = [
    { status: "sat", results: [result("qedsat", "sat", 15), result("kissat", "sat", 3)] },
    {
      status: "unsat",
      results: [
        result("qedsat", "unsat", 3),
        result("kissat", "unsat", 3),
        result("kissat+drat-trim", "unsat", 6),
      ],
    },
  ];
  const summaries = ["qedsat", "kissat", "kissat+drat-trim"].map((name) => summarize(name, formulas, 30));
  expect(summaries[2].score).toBeUndefined();
  expect(
    formatSummaries(summaries, 2)
      .split("\n")
      .slice(1)
      .map((row) => row.split(/ +/).slice(-4)),
  ).toEqual([
    ["7.000", "1.00", "3.000", "1.00"],
    ["3.000", "2.33", "3.000", "1.00"],
    ["-", "-", "6.000", "0.50"],
  ]);
});
