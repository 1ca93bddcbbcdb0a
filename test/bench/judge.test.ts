import { expect, test } from "vitest";
import type { Status } from "../../bench/common/corpus.js";
import type { TimedRun } from "../../bench/common/timed-run.js";
import { type Attempt, judge, toAttempt } from "../../bench/race/judge.js";
import { qedsat } from "../../bench/race/solvers.js";

const CLAUSES = [[1, 2], [-1]];

function attempt(answer: object, ending: Partial<TimedRun>, flags: string[] = []): Attempt {
  const stdout = JSON.stringify({ certified: true, engine: "wasm", statistics: {}, ...answer });
  const run = { seconds: 1, timedOut: false, peakMegabytes: 1, exitCode: 0, stdout, stderr: "", ...ending };
  return toAttempt(qedsat("qedsat", flags), run, "");
}

const sat = (model?: number[]) => attempt({ status: "sat", model }, { exitCode: 10 });
const unsat = (answer = {}, flags?: string[]) =>
  attempt({ status: "unsat", ...answer }, { exitCode: 20 }, flags);

const outcomes = (attempts: Attempt[], expected?: Status) =>
  judge(CLAUSES, expected, attempts).results.map(({ outcome }) => outcome);

test("a model counts only if it is consistent and meets every clause", () => {
  const attempts = [sat([-1, 2]), sat([-1, -2]), sat([1, -1]), sat([]), sat()];
  expect(outcomes(attempts)).toEqual(["sat", "wrong", "wrong", "wrong", "wrong"]);
});

test("a true model convicts those who say unsatisfiable, and a false one does not", () => {
  expect(outcomes([unsat(), sat([-1, 2])])).toEqual(["wrong", "sat"]);
  expect(outcomes([unsat(), sat([1, 2])])).toEqual(["unsat", "wrong"]);
});

test("an answer must agree with the manifest", () => {
  expect(outcomes([unsat()], "sat")).toEqual(["wrong"]);
  expect(outcomes([sat([-1, 2])], "unsat")).toEqual(["wrong"]);
});

test("qedsat must certify unless told not to, and must run as WebAssembly", () => {
  const attempts = [
    unsat({ certified: false }),
    unsat({ certified: false }, ["--no-check"]),
    unsat({ engine: "js" }),
  ];
  expect(outcomes(attempts)).toEqual(["uncertified", "unsat", "wrong engine"]);
});

test("unreadable output, or an exit status that does not fit the answer, is a crash", () => {
  const attempts = [
    attempt({}, { exitCode: 20, stdout: "{" }),
    attempt({ status: "unsat" }, { exitCode: 3 }),
  ];
  expect(outcomes(attempts)).toEqual(["crash", "crash"]);
});

test("an answer after the limit is a time-out, which is no fault", () => {
  const { results } = judge(CLAUSES, undefined, [
    attempt({ status: "unsat" }, { exitCode: 20, timedOut: true }),
  ]);
  expect(results[0].outcome).toBe("timeout");
  expect(results[0].fault).toBeUndefined();
});

test("a formula's status comes from the answers, or else from the manifest", () => {
  expect(judge(CLAUSES, undefined, [sat([-1, 2])]).status).toBe("sat");
  expect(judge(CLAUSES, undefined, [unsat()]).status).toBe("unsat");
  expect(judge(CLAUSES, "unsat", []).status).toBe("unsat");
  expect(judge(CLAUSES, undefined, [sat([1, 2])]).status).toBeUndefined();
});
