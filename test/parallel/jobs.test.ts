// `--jobs`, as users run it.

import { cpSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { qedsat, scratch, statusLines, VERIFIED, verdict } from "../support/command.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";
import { kept, printed } from "../support/redis.js";
import { expectAccepted, expectUnsat, PROOFS } from "../support/stitched.js";

const ENDLESS = pigeonhole(16);

test.for(PROOFS)("$checker accepts the stitched $name (binary: $isBinary)", (proof, { skip }) =>
  expectAccepted(proof, ["--jobs", "3"], skip),
);

test.each([
  ["a hedge", pigeonhole(6)],
  ["an empty clause", [[1, 2], []]],
  ["opposite units", [[1], [-1]]],
])("a run with %s leaves a whole proof", async (_, clauses) => {
  const file = scratch();
  const files = [file("f.cnf", clauses), file("proof.lrat")];
  expectUnsat(await qedsat([...files, "--jobs", "2", "--cube-conflicts", "50"]));
  expect(verdict(await qedsat(["check", ...files]))).toEqual(VERIFIED);
});

test("a model is certified, on the js engine too", async () => {
  const file = scratch();
  const formula = file("f.cnf", randomFormula(3, 100, 410));
  const { stdout, exitCode } = await qedsat([
    formula,
    "--jobs=2",
    "--no-hedge",
    "--cube-conflicts=2",
    "--engine=js",
  ]);
  expect(exitCode).toBe(10);
  expect(verdict(await qedsat(["check", formula, "--model", file("model", stdout)]))).toEqual(VERIFIED);
});

test.each(["SIGINT", "-t"])("progress is shown, and %s leaves whole steps", async (how) => {
  const file = scratch();
  const files = [file("f.cnf", ENDLESS), file("proof.lrat")];
  const run = kept(qedsat([...files, "--jobs", "2", ...(how === "-t" ? ["-t", "1.5"] : [])]));
  if (how === "SIGINT") {
    await printed(
      run,
      /^c +\d+ s: \d+ cubes? open, \d+ closed, \d+\.\d% of the search space done, 2 workers( sharing clauses)?, \d+\.\d MB of proof, checking \d+\.\d s behind$/m,
    );
    run.kill(how);
  }
  const { stdout, exitCode } = await run;
  expect([statusLines(stdout), exitCode]).toEqual([["s UNKNOWN"], 0]);
  expect(statusLines((await qedsat(["check", "-f", ...files])).stdout)).toEqual(["s DERIVATION"]);
});

test("two kernels share the checking, and the proof is whole", async ({ skip }) =>
  expectAccepted(PROOFS[2], ["--jobs", "2", "--check-jobs", "2"], skip));

test("the generator's iCNF is solved by its cubes, with one proof of its clauses", async () => {
  const file = scratch();
  const generate = async (...args) =>
    (await execa(process.execPath, [projectPath("examples/van-der-waerden.js"), ...args])).stdout;
  // w(2; 3, 6) is 32.
  const [cubed, plain] = await Promise.all([generate("32", "3", "6", "4"), generate("32", "3", "6")]);
  expect(cubed.match(/^a .*/gm)).toHaveLength(16);
  expectUnsat(await qedsat(["--cubes", file("w.icnf", cubed), file("w.lrat")]));
  expect(verdict(await qedsat(["check", file("w.cnf", plain), file("w.lrat")]))).toEqual(VERIFIED);
});

test.each(["1", "2"])(
  "a thread that lies ends the run with no answer, and is named, on %s kernels",
  async (kernels) => {
    const file = scratch();
    cpSync(projectPath("dist"), file("dist"), { recursive: true });
    const outcome = { kind: "refuted", core: [], clause: 1 };
    const report = { worker: "thread 1", sequence: 0, statistics: {}, result: { job: 1, outcome } };
    file(
      "dist/cube-worker.js",
      `const { parentPort: port } = require("node:worker_threads");
    port.on("message", () => port.postMessage({ ...${JSON.stringify(report)}, fragment: new Int32Array(0) }));
    port.postMessage("ready");`,
    );
    const args = [file("dist/qedsat.js"), file("f.cnf", [[1, 2]]), "--jobs", "2", "--check-jobs", kernels];
    const { stdout, stderr, exitCode } = await execa(process.execPath, args, { reject: false });
    expect([statusLines(stdout), exitCode]).toEqual([[], 3]);
    expect(stderr).toMatch(/refused qedsat's own work.*: thread 1: .*it is not unit/);
  },
);

test.each([
  ["--jobs 0", "Give a whole number from 1 to 1024"],
  ["--cube-conflicts 5", "--cube-conflicts has no effect without --jobs"],
  ["--jobs 2 --audit", "--audit cannot go with --jobs"],
  ["--jobs 2 --redis-timeout 5", "--redis-timeout has no effect without --redis"],
  ["--check-jobs 2", "--check-jobs has no effect without --jobs"],
  ["--jobs 2", "if they are cubes, give it as --cubes"],
])("%s is refused, for iCNF", async (flags, message) => {
  const { stderr, exitCode } = await qedsat([projectPath("examples/chain.icnf"), ...flags.split(" ")]);
  expect([stderr, exitCode]).toEqual([expect.stringContaining(message), 1]);
});

test("qedsat/node takes jobs, reports cubes, and stops on its signal", async () => {
  const { solveFile } = await import(projectPath("lib/node.js"));
  const file = scratch();
  const refuted = await solveFile(file("easy.cnf", pigeonhole(6)), {
    jobs: 2,
    hedge: false,
    symmetry: false,
    cubeConflicts: 50,
  });
  expect(refuted).toMatchObject({ status: "unsat", certified: true, core: [] });
  expect(refuted.statistics.proofSteps.assumptions).toBeGreaterThan(0);

  const controller = new AbortController();
  const onCubes = ({ closed, share, workers }) =>
    closed > 0 && share > 0 && workers === 2 && controller.abort();
  const options = { jobs: 2, cubeConflicts: 10, onCubes, signal: controller.signal };
  expect(await solveFile(file("f.cnf", randomFormula(1, 500, 2200)), options)).toMatchObject({
    status: "unknown",
    reason: "aborted",
  });
  await expect(solveFile(file("f.cnf"), { jobs: 1.5 })).rejects.toThrow("jobs must be a whole number");
});

test("the fuzzer finds no fault in many cubes", async () => {
  const { stdout, exitCode } = await qedsat(["fuzz", "--jobs", "2", "--seed", "3", "--runs", "10"]);
  expect([exitCode, stdout]).toEqual([
    0,
    expect.stringMatching(/10 formulas, .* \d{3,} cubes\nno fault found/),
  ]);
});
