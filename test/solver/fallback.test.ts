// A run that outgrows WebAssembly's memory goes on in the plain build, as if nothing had happened.

import { readFileSync } from "node:fs";
import { execa } from "execa";
import { afterEach, expect, test, vi } from "vitest";
import { checkProof, parseDimacs, Solver } from "../../api/index.js";
import { CubeSolver } from "../../parallel/cubes/cube-solver.js";
import { MemoryOutgrown, OUTGROWN_NOTICE } from "../../solver/host/outgrown.js";
import { Recording } from "../../solver/host/recording.js";
import { Tape } from "../../solver/host/tape.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { scratch } from "../support/command.js";
import { pigeonhole, randomFormula, toFormula } from "../support/formulas.js";
import { QEDSAT } from "../support/paths.js";
import { ENCODINGS, solve, TINY_DEFAULTS } from "../support/solving.js";

/** The call for which `isFull` first holds does its work and then fails, and so does every later one. */
const memory = vi.hoisted(() => ({ isFull: (_call) => false }));
vi.mock("../../solver/host/start.js", async (original) => {
  const { startEngine } = await original();
  return {
    startEngine(...setup) {
      const engine = startEngine(...setup);
      // Real slices follow the clock, and would be few.
      const runSlice = engine.run.bind(engine);
      engine.run = (_ticks, ...rest) => runSlice(200, ...rest);
      if (engine.build === "js") return engine;
      let isBroken = false;
      const failing =
        (name, call) =>
        (...values) => {
          if (isBroken) throw new Error(`${name} was called after a trap`);
          const result = call(...values);
          isBroken = memory.isFull(name);
          if (isBroken) throw new MemoryOutgrown();
          return result;
        };
      const { build, ...calls } = engine;
      return {
        build,
        ...Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, failing(name, call)])),
      };
    },
  };
});

function failAt(wanted, count) {
  let left = count;
  memory.isFull = (name) => name === wanted && --left === 0;
}

const withoutEngine = (results) => results.map(({ engine, ...rest }) => rest);

afterEach(() => {
  memory.isFull = () => false;
  vi.restoreAllMocks();
});

test("a tape gives back what was written, across its chunks", () => {
  const kinds = [0, 122, 123, 2 ** 31 - 1, 2 ** 31, 2 ** 53, -1, 0.5, Infinity, true, false, undefined];
  const values = Array.from({ length: 300 }, () => kinds).flat();
  const tape = new Tape();
  for (const value of values) tape.write(value);
  expect(values.map(() => tape.read())).toEqual(values);
  expect(tape.position).toBe(tape.size);
});

test.each(ENCODINGS)("a $encoding $format proof keeps its bytes, wherever memory runs out", (proof) => {
  const clauses = [[1, 1, 2], ...pigeonhole(5)];
  const settings = { engine: "wasm", proof, options: { simplify: false } };
  const expected = solve(clauses, settings);
  for (const [call, count] of [
    ["inbox", 1],
    ["load", 1],
    ["run", 1],
    ["run", 10],
    ["finish", 1],
  ]) {
    failAt(call, count);
    expect(solve(clauses, settings), `${call} ${count}`).toEqual({ ...expected, engine: "js" });
  }
});

/** Each call brings new variables, and names some that earlier calls have eliminated. */
function incrementalCalls(onNotice) {
  const solver = new Solver({ ...TINY_DEFAULTS, keepProofs: true, onNotice });
  return Array.from({ length: 8 }, (_, call) => {
    solver.addClauses(randomFormula(call, 40 + call, 30));
    const result = solver.solveSync({ assumptions: [1 + call, -20, 30, 100 - call], phases: [-3, 4 + call] });
    return {
      ...result,
      certificate: result.status === "unsat" && solver.certificate(result, { format: "lrat" }),
    };
  });
}

test.each([
  ["grow", 4],
  ["load", 5],
  ["prefer", 6],
  ["assume", 7],
  ["run", 25],
])("incremental calls keep their answers and certificates if memory runs out in %s", (call, count) => {
  const expected = incrementalCalls();
  expect(new Set(expected.map(({ status }) => status))).toEqual(new Set(["sat", "unsat"]));
  const onNotice = vi.fn();
  failAt(call, count);
  const results = incrementalCalls(onNotice);
  expect(withoutEngine(results)).toEqual(withoutEngine(expected));
  expect([results[0].engine, results.at(-1).engine]).toEqual(["wasm", "js"]);
  expect(onNotice.mock.calls).toEqual([[OUTGROWN_NOTICE]]);
});

test("a list of models goes on where it was", async () => {
  async function list(onNotice) {
    const solver = new Solver({ onNotice });
    solver.addClauses(randomFormula(1, 10, 20));
    const models = [];
    for await (const model of solver.models()) models.push(model);
    return models;
  }
  const expected = await list();
  const onNotice = vi.fn();
  failAt("block", 10);
  expect(await list(onNotice)).toEqual(expected);
  expect(onNotice).toHaveBeenCalledOnce();
});

test("a call can be stopped while the plain build catches up, and the next one goes on from there", async () => {
  const stop = new AbortController();
  const solver = new Solver({ simplify: false, onNotice: () => stop.abort() });
  solver.addClauses(pigeonhole(5));
  failAt("run", 10);
  const stopped = await solver.solve({ signal: stop.signal });
  expect(stopped).toMatchObject({ status: "unknown", engine: "js", statistics: { conflicts: 0 } });
  expect(await solver.solve()).toMatchObject({ status: "unsat", certified: true, engine: "js" });
});

test("a recording that grows too long is given up", () => {
  const recording = new Recording(undefined, () => 100);
  const engine = recording.attachTo({ expect: (count) => count });
  const completeness = Array.from({ length: 30 }, () => engine.expect(1) === 1 && recording.isComplete);
  expect(completeness.lastIndexOf(true)).toBe(24);
});

test("without a recording, a solver starts afresh in the plain build", async () => {
  vi.spyOn(Recording.prototype, "isComplete", "get").mockReturnValue(false);
  const onNotice = vi.fn();
  const solver = new Solver({ simplify: false, keepProofs: true, onNotice });
  solver.addClauses(pigeonhole(5));
  failAt("run", 10);
  const result = await solver.solve();
  expect(result).toMatchObject({ status: "unsat", certified: true, engine: "js" });
  expect(onNotice.mock.calls).toEqual([[OUTGROWN_NOTICE]]);
  const { formula, proof } = solver.certificate(result);
  expect(await checkProof(parseDimacs(formula).clauses, proof)).toMatchObject({ status: "verified" });
});

test("without a recording, a list of models goes on in the plain build, and has each model once", async () => {
  async function list(onNotice) {
    const solver = new Solver({ onNotice });
    solver.addClauses(randomFormula(1, 10, 20));
    const models = [];
    for await (const model of solver.models()) models.push(JSON.stringify(model));
    return models.sort();
  }
  const expected = await list();
  vi.spyOn(Recording.prototype, "isComplete", "get").mockReturnValue(false);
  const onNotice = vi.fn();
  failAt("block", 10);
  expect(await list(onNotice)).toEqual(expected);
  expect(onNotice.mock.calls).toEqual([[OUTGROWN_NOTICE]]);
});

/** The lemmas that it inherits and is sent are copies of input clauses. */
async function workerReports() {
  const clauses = pigeonhole(5);
  const record = (index) => Int32Array.of(index + 1, 2, clauses[index].length, ...clauses[index]);
  const options = { ...DEFAULT_OPTIONS, simplify: false };
  const problem = { formula: toFormula(clauses), options, engine: "wasm", inherited: record(0) };
  const reports = [];
  const solver = new CubeSolver("worker", problem, Infinity, (report) => reports.push(report), true);
  for (const [id, budget] of [20, 20, undefined].entries()) {
    solver.importer.receive(record(id + 1));
    await solver.work({ id, cube: [1 + id], budget }, new AbortController().signal);
  }
  return reports;
}

test.each([
  ["inherit", 1],
  ["importClauses", 1],
  ["importClauses", 3],
  ["split", 2],
])("a worker reports the same if memory runs out in %s, call %d", async (call, count) => {
  const expected = await workerReports();
  expect(expected.at(-1).statistics.proofSteps.imported).toBeGreaterThan(1);
  failAt(call, count);
  const reports = await workerReports();
  expect(withoutEngine(reports)).toEqual(withoutEngine(expected));
  expect(reports.at(-1).engine).toBe("js");
});

test("the command's proof is the same when WebAssembly's memory really runs out", async () => {
  const file = scratch();
  const formula = file("f.cnf", pigeonhole(8));
  async function run(name, nodeFlags) {
    const { stdout, stderr } = await execa(
      process.execPath,
      [...nodeFlags, QEDSAT, "--json", "--no-check", "--no-simplify", formula, file(name)],
      { reject: false },
    );
    return { ...JSON.parse(stdout), stderr, proof: readFileSync(file(name)) };
  }
  const [free, capped] = await Promise.all([
    run("free.lrat", []),
    run("capped.lrat", ["--wasm-max-mem-pages=16"]),
  ]);
  expect(capped).toMatchObject({
    status: "unsat",
    engine: "js",
    stderr: `qedsat: note: ${OUTGROWN_NOTICE}`,
  });
  expect([free.engine, capped.proof.equals(free.proof)]).toEqual(["wasm", true]);
});
