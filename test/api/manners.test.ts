// Nothing here is timed: the clock is mocked, and moves a millisecond whenever it is read.

import { PassThrough } from "node:stream";
import { build } from "esbuild";
import { execa } from "execa";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { checkProof, Solver, solve, solveSync } from "../../api/index.js";
import { scratch } from "../support/command.js";
import { endless, pigeonhole } from "../support/formulas.js";
import { projectPath } from "../support/paths.js";

const GUARD = 999;
/** Beyond any test's patience while GUARD is false. */
const HARD = endless().map((clause) => [...clause, GUARD]);
const chain = (length) => Array.from({ length }, (_, index) => [-(index + 1), index + 2]);

let now = 0;
beforeEach(() => void vi.spyOn(performance, "now").mockImplementation(() => ++now));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

function hardSolver() {
  const solver = new Solver();
  solver.addClauses(HARD);
  return solver;
}

const expectUsable = (solver) =>
  expect(solver.solveSync({ assumptions: [GUARD] })).toMatchObject({ status: "sat", certified: true });

describe.each(["solve", "solveSync"])("Solver.%s", (method) => {
  const attempt = async (solver, options) => solver[method]({ assumptions: [-GUARD], ...options });

  test("does nothing under a signal that has aborted", async () => {
    const solver = hardSolver();
    expect(await attempt(solver, { signal: AbortSignal.abort() })).toMatchObject({
      status: "unknown",
      certified: false,
      reason: "aborted",
      statistics: { ticks: 0 },
    });
    expectUsable(solver);
  });

  test("reports progress about every 100 ms, and obeys an abort from there", async () => {
    const [solver, controller, reports] = [hardSolver(), new AbortController(), []];
    function onProgress({ conflicts }) {
      if (reports.push({ conflicts, at: now }) === 2) controller.abort();
    }
    const { reason, statistics } = await attempt(solver, { signal: controller.signal, onProgress });
    expect([reason, reports.length, statistics.conflicts]).toEqual(["aborted", 2, reports[1].conflicts]);
    expect(reports[1].conflicts).toBeGreaterThan(reports[0].conflicts);
    expect(Math.round((reports[1].at - reports[0].at) / 50)).toBe(2);
    expectUsable(solver);
  });

  test("stops at its time limit, in seconds", async () => {
    const [solver, start] = [hardSolver(), now];
    expect(await attempt(solver, { timeLimit: 0.05 })).toMatchObject({ reason: "time limit" });
    expect(Math.floor((now - start) / 25)).toBe(2);
    expectUsable(solver);
  });

  test("has a conflict limit for each call, and sums its statistics", async () => {
    const solver = hardSolver();
    for (const conflicts of [30, 60]) {
      const result = await attempt(solver, { conflictLimit: 30 });
      expect(result).toMatchObject({ reason: "conflict limit", statistics: { conflicts } });
    }
  });

  test("passes on the error of a callback", async () => {
    const [solver, failure] = [hardSolver(), new Error("mine")];
    function onProgress() {
      throw failure;
    }
    await expect(attempt(solver, { onProgress })).rejects.toBe(failure);
    expectUsable(solver);
  });
});

test("a solver keeps what it has learned", () => {
  const solver = new Solver();
  solver.addClauses(pigeonhole(5).map((clause) => [...clause, GUARD]));
  const { conflicts } = solver.solveSync({ assumptions: [-GUARD] }).statistics;
  solver.addClause([2000, 2001]);
  expect(conflicts).toBeGreaterThan(50);
  expect(solver.solveSync({ assumptions: [-GUARD] })).toMatchObject({ statistics: { conflicts } });
});

test("a variable stays the same one when the formula grows to reach its number", () => {
  const solver = new Solver();
  solver.addClause([9000]);
  solver.solveSync();
  solver.addClauses(chain(9999));
  expect(solver.solveSync({ assumptions: [-10_000] })).toMatchObject({ certified: true, core: [-10_000] });
  expect(solver.solveSync({ assumptions: [-8999] }).model).toHaveLength(10_000);
});

test("a solver that is stopped at any point of taking in a large batch loses no clause", () => {
  const length = 40_000;
  const batch = chain(length);
  let stops = 0;
  for (let isStopped = true; isStopped; stops++) {
    const solver = new Solver();
    solver.solveSync({ assumptions: [1] });
    solver.addClauses(batch);
    const { status, statistics } = solver.solveSync({ timeLimit: (stops + 1) / 1000 });
    isStopped = status === "unknown" && statistics.ticks < 100;
    const assumptions = [1, -(length + 1)];
    expect(solver.solveSync({ assumptions })).toMatchObject({ certified: true, core: assumptions });
  }
  expect(stops).toBeGreaterThan(4);
});

describe("the event loop turns at least every 50 ms", () => {
  async function expectTurns(work) {
    const turns = [now];
    let watcher = setImmediate(function watch() {
      turns.push(now);
      watcher = setImmediate(watch);
    });
    await work().finally(() => clearImmediate(watcher));
    turns.push(now);
    expect(now - turns[0]).toBeGreaterThan(100);
    expect(Math.max(...turns.slice(1).map((time, index) => time - turns[index]))).toBeLessThan(50);
  }
  const search = () => solve([...HARD, [-GUARD]], { timeLimit: 0.15 });

  test("in a search", () => expectTurns(search));

  test("in many searches at once", () => expectTurns(() => Promise.all(Array.from({ length: 8 }, search))));

  test("in a chain of short calls", () =>
    expectTurns(async () => {
      const solver = new Solver();
      for (let call = 0; call < 50; call++) await solver.solve();
    }));

  test("in the check of a long proof", () =>
    expectTurns(() => checkProof([[1, 2]], `c${" ".repeat(1 << 22)}\n1 2 0\n`)));
});

test("without setImmediate, as in a browser, a timer still gets its turn", async () => {
  vi.stubGlobal("setImmediate", undefined);
  const result = await solve([...HARD, [-GUARD]], { signal: AbortSignal.timeout(1), conflictLimit: 50_000 });
  expect(result.reason).toBe("aborted");
});

test("without WebAssembly the other engine takes over, and says so", () => {
  vi.stubGlobal("WebAssembly", undefined);
  const onNotice = vi.fn();
  expect(solveSync([[1]], { onNotice })).toMatchObject({ status: "sat", engine: "js" });
  expect(onNotice.mock.calls).toEqual([[expect.stringContaining("JavaScript engine takes over")]]);
});

test("checkProof reports progress, and obeys an abort from there", async () => {
  const controller = new AbortController();
  const onProgress = vi.fn(() => controller.abort());
  const verdict = await checkProof([[1]], " ".repeat(1 << 22), { signal: controller.signal, onProgress });
  expect(verdict).toEqual({ status: "unknown", reason: "aborted" });
  expect(onProgress.mock.calls).toEqual([[{ stage: "reading", bytes: expect.any(Number) }]]);
});

test("checkProof passes on the error of a Node stream that fails while the clauses are copied", async () => {
  const [stream, failure] = [new PassThrough(), new Error("mine")];
  const verdict = checkProof(chain(200_000), stream);
  // Without a listener this throws, which in a real failure ends the process.
  stream.emit("error", failure);
  stream.destroy(failure);
  await expect(verdict).rejects.toBe(failure);
});

test("minified, in a process of its own: importing starts nothing, memory is freed, and the process ends", async () => {
  const file = scratch();
  await build({
    entryPoints: [projectPath("api/index.ts")],
    outfile: file("library.mjs"),
    bundle: true,
    minify: true,
    format: "esm",
  });
  const script = `
    const memories = [];
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (...args) {
      const instance = new Instance(...args);
      memories.push(new WeakRef(instance.exports.memory));
      return instance;
    };
    const globals = Reflect.ownKeys(globalThis);
    const { Solver, checkProof, solve } = await import("./library.mjs");
    const added = Reflect.ownKeys(globalThis).filter((key) => !globals.includes(key) && !/^__zod/.test(key));
    const onImport = { added, instances: memories.length, listeners: process.listenerCount("SIGINT") };

    const limits = { timeLimit: 3600, signal: new AbortController().signal };
    const result = await new Solver({ keepProofs: true }).solve({ assumptions: [1, -1], ...limits });
    await checkProof([[1]], new ReadableStream(), { timeLimit: 0.01 });
    await checkProof([[1], [-1]], "0", limits);
    const error = await solve([[0]]).catch(({ name }) => name);
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    const alive = memories.map((memory) => memory.deref() !== undefined);
    console.log(JSON.stringify({ onImport, core: result.core, error, alive }));`;
  const child = execa(process.execPath, ["--expose-gc", file("use.mjs", script)]);
  onTestFinished(() => void child.kill());
  const { stdout, stderr } = await child;
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    onImport: { added: [], instances: 0, listeners: 0 },
    core: [1, -1],
    error: "ArgumentError",
    alive: [false, false, false],
  });
});
