import { appendFileSync, readFileSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { SavedRuns } from "../../bench/common/saved-runs.js";
import { shuffled } from "../../bench/common/shuffle.js";
import { qedsatContender } from "../../bench/lab/contenders.js";
import { contradictionIn } from "../../bench/lab/formula-runs.js";
import { criticalT, estimate } from "../../bench/lab/interval.js";
import { ratio } from "../../bench/lab/ratios.js";
import { TrialRunner } from "../../bench/lab/trials.js";
import { randomFormula } from "../../spec/formulas.js";
import { scratch } from "../support/command.js";
import { projectPath } from "../support/paths.js";

test("a shuffled copy is the same formula under a renaming that keeps signs", () => {
  // Variable v occurs in v clauses, so counting its occurrences undoes the renaming.
  const variables = [1, 2, 3, 4, 5, 6, 7, 8];
  const clauses = variables.map((least) => variables.slice(least - 1).map((v) => ((v + least) % 3 ? v : -v)));
  const copy = shuffled(clauses, 1);
  const occurrences = (literal) =>
    copy.flat().filter((other) => Math.abs(other) === Math.abs(literal)).length;
  const restored = copy.map((clause) => clause.map((literal) => Math.sign(literal) * occurrences(literal)));
  const byLength = restored.toSorted((a, b) => b.length - a.length);
  expect(byLength.map((clause) => clause.toSorted((a, b) => Math.abs(a) - Math.abs(b)))).toEqual(clauses);
  expect(restored, "variables are renamed").not.toEqual(copy);
  expect(byLength, "clauses are reordered").not.toEqual(restored);
  expect(byLength, "literals are reordered").not.toEqual(clauses);
});

test("the seed alone decides a shuffled copy", () => {
  const clauses = randomFormula(1, 20, 60);
  expect(shuffled(clauses, 1)).toEqual(shuffled(clauses, 1));
  expect(shuffled(clauses, 1)).not.toEqual(shuffled(clauses, 2));
});

// The expected figures in the next two tests are SciPy's.
test("the critical values are those of Student's t", () => {
  const known = { 1: 12.706205, 2: 4.302653, 3: 3.182446, 4: 2.776445, 27: 2.051831, 200: 1.971896 };
  for (const [degrees, t] of Object.entries(known)) expect(criticalT(Number(degrees))).toBeCloseTo(t, 5);
});

test("several ratios have a geometric mean and an interval, and one ratio has no interval", () => {
  expect(estimate([0.8, 1.1, 0.95, 0.7, 1.02])).toEqual({
    mean: expect.closeTo(0.901947, 5),
    interval: [expect.closeTo(0.71746, 5), expect.closeTo(1.133873, 5)],
  });
  expect(estimate([2])).toEqual({ mean: expect.closeTo(2) });
});

test("a stopped run counts twice, before the shift", () => {
  const run = (status, conflicts) => ({ status, conflicts, ticks: 0, seconds: 0 });
  expect(ratio("conflicts", [run("unknown", 4000)], [run("unsat", 2000)])).toBeCloseTo(9000 / 3000);
});

test("a model in one trial contradicts a refutation in another, and a stopped run contradicts nothing", () => {
  const entry = (...statuses) => ({
    formula: {},
    runs: statuses.map((both) => both.map((status) => ({ status }))),
  });
  expect(contradictionIn(entry(["sat", "unknown"], ["unknown", "unsat"]), ["a", "b"])).toBe(
    "b says unsat, but a found a model",
  );
  expect(contradictionIn(entry(["sat", "unknown"], ["unknown", "sat"]), ["a", "b"])).toBeUndefined();
});

test("saved runs outlast a line that was cut off in writing", () => {
  const path = scratch()("runs.jsonl", '["é",{"ticks":1}]\n["b",{"ti');
  new SavedRuns(path).add("c", { ticks: 3 });
  const reopened = new SavedRuns(path);
  expect(["é", "b", "c"].map((key) => reopened.get(key))).toEqual([{ ticks: 1 }, undefined, { ticks: 3 }]);
});

test.each(["p cnf 1 1\n1 0", "notes"])("another kind of file is refused and left as it is: %j", (text) => {
  const path = scratch()("other", text);
  expect(() => new SavedRuns(path)).toThrow("is not a file of saved runs");
  expect(readFileSync(path, "utf8")).toBe(text);
});

/** A build that claims `model` for any formula, and adds a character to the file `calls` each time. */
function fakeBuild(file, model) {
  const answer = {
    status: "sat",
    certified: false,
    engine: "wasm",
    model,
    statistics: { conflicts: 1, ticks: 2 },
  };
  return file(
    "build.cjs",
    `require("node:fs").appendFileSync(${JSON.stringify(file("calls", ""))}, ".");
     console.log('${JSON.stringify(answer)}');
     process.exitCode = 10;`,
  );
}

function runTrial(file, { conflicts = 10, flags = "", seed = 0, isShuffled = false } = {}) {
  const contender = qedsatContender({ conflicts, limit: 60 }, file("build.cjs"), flags);
  const runner = new TrialRunner([contender], new SavedRuns(file("cache")), 60);
  return runner.run({ formula: { name: "f", path: file("f.cnf") }, seed, isShuffled });
}

test("a run is repeated only if its build, formula, trial, flags or limits differ", async () => {
  const file = scratch();
  const build = fakeBuild(file, [1]);
  file("f.cnf", [[1]]);
  const calls = () => readFileSync(file("calls"), "utf8").length;
  expect(await runTrial(file)).toEqual(await runTrial(file));
  expect(calls()).toBe(1);
  for (const change of [
    { conflicts: 11 },
    { flags: "--no-chrono" },
    { seed: 1 },
    { seed: 1, isShuffled: true },
  ])
    await runTrial(file, change);
  expect(calls()).toBe(5);
  for (const changed of [build, file("cube-worker.js"), file("f.cnf")]) {
    appendFileSync(changed, "\n");
    await runTrial(file);
  }
  expect(calls()).toBe(8);
});

test("a run with a wrong model is an error, and is not saved", async () => {
  const file = scratch();
  fakeBuild(file, [-1]);
  file("f.cnf", [[1]]);
  await expect(runTrial(file)).rejects.toThrow("its model does not satisfy the formula");
  expect(readFileSync(file("cache"), "utf8")).toBe("");
});

test("the command compares a variant, and fails on an answer that contradicts the manifest", async () => {
  const file = scratch();
  file("loose.cnf", randomFormula(1, 20, 40));
  file("manifest.tsv", "name\tstatus\nloose\tUNSAT\n");
  const flags = ["--variant", "--no-chrono", "--cache", file("cache")];
  const { stdout, exitCode } = await execa(
    process.execPath,
    ["--import", "tsx", "bench/main.ts", "lab", file(""), ...flags],
    { cwd: projectPath(""), reject: false },
  );
  expect(stdout).toMatch(/^#1, sat +1 +2\/2 vs 2\/2 +1\.000 /m);
  expect(stdout).toContain("wrong: qedsat found a model, but the manifest says unsat");
  expect(exitCode).toBe(1);
});
