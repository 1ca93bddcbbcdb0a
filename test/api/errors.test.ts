import { expect, test } from "vitest";
import {
  ArgumentError,
  BusyError,
  checkProof,
  FormatError,
  OptionError,
  parseDimacs,
  Solver,
  solve,
  solveSync,
  UserError,
} from "../../api/index.js";
import { checkProofFile, readDimacs, solveFile } from "../../api/node/index.js";
import { endless } from "../support/formulas.js";

const CLASSES = { ArgumentError, BusyError, FormatError, OptionError };

async function expectError(call, name, message) {
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(CLASSES[name]);
  expect(error).toBeInstanceOf(UserError);
  expect(error).toMatchObject({ name, message: expect.stringContaining(message) });
}

function locked(stream) {
  (stream.getReader ?? stream.getWriter).call(stream);
  return stream;
}

test.each([
  [0, "0"],
  [-0, "0"],
  [1.5, "1.5"],
  [2 ** 30, "1073741824"],
  [-(2 ** 31), "-2147483648"],
  [2 ** 32 + 1, "4294967297"],
  [Number.NaN, "NaN"],
  ["2", 'the string "2"'],
  [2n, "the BigInt 2"],
  [undefined, "undefined"],
  [[2], "an array"],
])("the literal %o is refused with its place, and changes nothing", async (bad, shown) => {
  const solver = new Solver();
  const message = (place) => `${place} is ${shown}, but a literal is a whole number from -1073741823 to`;
  await expectError(() => solver.addClause([7, bad]), "ArgumentError", message("clause[1]"));
  await expectError(() => solver.addClauses([[], [7, bad]]), "ArgumentError", message("clauses[1][1]"));
  await expectError(
    () => solver.solve({ assumptions: [7, bad] }),
    "ArgumentError",
    message("assumptions[1]"),
  );
  expect(solver.addClause([-1])).toBe(0);
  expect(solver.solveSync().model).toEqual([-1]);
});

test.each([
  ["clauses[0] must be an array of literals, not 1", () => solve([1, 2, 0])],
  ["clauses[1] is 1073741824", () => solve(Int32Array.of(1, 2 ** 30, 0))],
  ["a 0 closes each clause, but the last lacks it", () => solve(Int32Array.of(1, 0, 2))],
  ['not the string "p cnf 0 0"; parseDimacs reads DIMACS', () => solve("p cnf 0 0")],
  ["not a Uint8Array; parseDimacs reads DIMACS", () => solve(Buffer.from("1 0\0"))],
  ["or a flat Int32Array, not a Promise", () => solve(Promise.resolve([]))],
  ["clause must be an array of literals, not 1", () => new Solver().addClause(1, 2)],
  ["assumptions must be an array of literals, not null", () => solve([], { assumptions: null })],
  ["the options must be an object, not an array", () => new Solver().solve([1])],
  ["the options must be an object, not a Set", () => new Solver().solve(new Set([1]))],
  ["the options must be an object, not an AbortSignal", () => solve([], AbortSignal.abort())],
  ["the options must be a plain object", () => solve([], Object.create({ conflictLimit: 1 }))],
  ["the formula must be a string or a Uint8Array, not an ArrayBuffer", () => parseDimacs(new ArrayBuffer(1))],
  ["the proof must be a string, a Uint8Array or a stream of them, not undefined", () => checkProof([[]])],
  ["the proof's stream is locked", () => checkProof([], locked(new ReadableStream()))],
  ["needs a solver that was made with { keepProofs: true }", () => new Solver().certificate({})],
  ["needs a result of this solver", () => new Solver({ keepProofs: true }).certificate(solveSync([[]]))],
  ["a path must be a string, not 3", () => readDimacs(3)],
  ["a path must be a string, not undefined", () => checkProofFile("f.cnf")],
  ["proof has no effect without proofPath", () => solveFile("f.cnf", { proof: "lrat" })],
])("an ArgumentError says: %s", (message, call) => expectError(call, "ArgumentError", message));

test.each([
  ["timelimit is not an option of this call", () => solve([], { timelimit: 1 })],
  ["seed is not an option of this call", () => new Solver().solve({ seed: 1 })],
  ["proofStream is not an option of this call", () => solveSync([], { proofStream: new WritableStream() })],
  ["timeLimit must be a number of seconds, 0 or more", () => solve([], { timeLimit: -1 })],
  ["timeLimit must be a number of seconds", () => checkProof([], "", { timeLimit: Number.NaN })],
  ["conflictLimit must be a whole number, 0 or more", () => solve([], { conflictLimit: 0.5 })],
  ["signal must be an AbortSignal", () => solve([], { signal: new AbortController() })],
  ["onProgress must be a function", () => solve([], { onProgress: true })],
  ["minimize must be one of none, local, recursive", () => new Solver({ minimize: "all" })],
  ["preset must be one of", () => new Solver({ preset: "fastest" })],
  ["chronoLevels has no effect without chrono", () => new Solver({ chrono: false, chronoLevels: 1 })],
  ['audit needs the engine "js"', () => new Solver({ audit: true, engine: "wasm" })],
  ["check cannot be off", () => solve([], { check: false, clauseCore: true })],
  ["clauseCore needs a solver that was made with", () => new Solver().solve({ clauseCore: true })],
  ["proof cannot cover assumptions", () => solve([], { proof: "drat", assumptions: [1] })],
  ["proofStream must be a WritableStream", () => solve([], { proofStream: null })],
  ["proofStream is locked", () => solve([], { proofStream: locked(new WritableStream()) })],
])("an OptionError says: %s", (message, call) => expectError(call, "OptionError", message));

test.each([
  ['formula:2:3: expected a literal but found "x"', "p cnf 1 1\n1 x 0\n"],
  ["this looks like an incremental formula (iCNF)", "p inccnf\na 0\n"],
])("a FormatError says: %s", (message, text) => expectError(() => parseDimacs(text), "FormatError", message));

test("a call during a solve is refused, and changes nothing", async () => {
  const solver = new Solver({ keepProofs: true });
  const earlier = solver.solveSync({ assumptions: [1, -1] });
  solver.addClauses(endless().map((clause) => [...clause, 999]));
  const controller = new AbortController();
  const running = solver.solve({ assumptions: [-999], signal: controller.signal });
  const calls = { addClause: [], addClauses: [[]], solve: {}, solveSync: {}, certificate: earlier };
  for (const [method, argument] of Object.entries(calls))
    await expectError(() => solver[method](argument), "BusyError", `${method} was called during a solve`);
  controller.abort();
  expect(await running).toMatchObject({ status: "unknown", reason: "aborted" });
  expect(solver.solveSync({ assumptions: [999] }).status).toBe("sat");
});
