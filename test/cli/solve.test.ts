import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { qedsat, scratch, statusLines } from "../support/command.js";
import { endless, pigeonhole, randomFormula, satisfies, toDimacs } from "../support/formulas.js";
import { hasShared, sharedPath } from "../support/paths.js";

test("a model goes on short v lines that list every declared variable", async () => {
  const clauses = randomFormula(1, 100, 200);
  const input = toDimacs(clauses).replace(/^p cnf \d+/, "p cnf 120");
  const { stdout, stderr, exitCode } = await qedsat(["-q", "-"], { input });
  const [status, ...lines] = stdout.split("\n");
  expect([status, exitCode, stderr]).toEqual(["s SATISFIABLE", 10, ""]);
  for (const line of lines) expect(line).toMatch(/^v .{1,77}$/);
  const literals = lines.flatMap((line) => line.split(" ").slice(1).map(Number));
  expect(literals.map(Math.abs)).toEqual([...Array.from({ length: 120 }, (_, index) => index + 1), 0]);
  expect(satisfies(clauses, literals.slice(0, -1))).toBe(true);
});

test("the empty formula has the empty model", async () => {
  expect((await qedsat(["-q", "-"], { input: "p cnf 0 0\n" })).stdout).toBe("s SATISFIABLE\nv 0");
});

test("a huge variable costs no more output than a small one", async () => {
  const { stdout } = await qedsat(["-q", "-"], { input: "p cnf 200000000 1\n-200000000 0\n" });
  expect(stdout).toBe("s SATISFIABLE\nv -200000000 0");
});

test("--json has the documented keys, and nothing else is printed", async () => {
  const { stdout, exitCode } = await qedsat(["solve", "--json", "-"], {
    input: gzipSync(toDimacs(pigeonhole(6))),
  });
  const { statistics, ...answer } = JSON.parse(stdout);
  expect([exitCode, answer]).toEqual([20, { status: "unsat", certified: true, engine: "wasm" }]);
  expect(statistics).toMatchObject({ vivifiedClauses: expect.any(Number), stackShrinks: 0 });
  expect(statistics.propagations).toBeGreaterThan(statistics.conflicts);
  expect(statistics.deducedLiterals).toBeGreaterThan(statistics.learnedLiterals);
  const { deduced, minimized, shrunk, refutation } = statistics.proofSteps;
  expect([deduced + minimized + shrunk, refutation]).toEqual([statistics.conflicts, 1]);
});

test("--no-check and --engine are reported", async () => {
  const { stdout } = await qedsat(["--json", "--no-check", "--engine", "js", "-"], {
    input: "p cnf 2 1\n2 0\n",
  });
  expect(JSON.parse(stdout)).toMatchObject({ status: "sat", certified: false, engine: "js", model: [-1, 2] });
});

test("--conflict-limit gives up, and --stats counts", async () => {
  const { stdout, exitCode } = await qedsat(["--stats", "--conflict-limit", "50", "-"], {
    input: toDimacs(endless()),
  });
  expect([statusLines(stdout), exitCode]).toEqual([["s UNKNOWN"], 0]);
  expect(stdout).toMatch(/^c conflicts +50$/m);
});

test.each([
  ["proof", [], /^a/],
  ["proof", ["--no-binary"], /^-?\d+ 0\n0\n$/],
  ["proof", ["--lrat", "--no-binary"], /^4 -?2 0 \d \d 0\n5 0 /],
  ["proof.lrat", [], /^a/],
  ["proof.lrat", ["--no-binary"], /^4 -?2 0 \d \d 0\n5 0 /],
])("the encoding of %s with %j", async (name, flags, pattern) => {
  const file = scratch();
  await qedsat([file("f.cnf", [[1], [-1, 2], [-1, -2]]), file(name), ...flags]);
  expect(readFileSync(file(name), "latin1")).toMatch(pattern);
});

test("a proof on standard output is the same as in a file, and the answer moves to standard error", async () => {
  const file = scratch();
  const formula = file("f.cnf", pigeonhole(7));
  await qedsat([formula, file("proof"), "--lrat"]);
  const { stdout, stderr, exitCode } = await qedsat([formula, "-", "--lrat"], {
    encoding: "latin1",
    stripFinalNewline: false,
  });
  expect([statusLines(stderr), exitCode]).toEqual([["s UNSATISFIABLE"], 20]);
  expect(stdout === readFileSync(file("proof"), "latin1")).toBe(true);
});

test("help lists the commands and their flags", async () => {
  expect((await qedsat(["--help"])).stdout).toMatch(/solve.*\n.*check/s);
  expect(await qedsat(["help", "solve"])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("--seed"),
  });
});

describe.skipIf(!hasShared)("odd formulas from the wild", () => {
  const table = hasShared ? readFileSync(sharedPath("odd-formulas/expected.tsv"), "utf8") : "\nnone";
  const rows = table.trim().split("\n").slice(1);
  test.concurrent.each(rows.map((row) => row.split("\t")))("%s is %s", async (name, expected, warning) => {
    const path = sharedPath(`odd-formulas/${name}`);
    const { exitCode, stderr } = await qedsat([path]);
    expect(exitCode).toBe({ SAT: 10, UNSAT: 20, REFUSED: 1 }[expected]);
    expect(stderr.includes("warning")).toBe(warning === "yes");
    if (warning === "yes") expect((await qedsat(["--strict", path])).exitCode).toBe(1);
  });
});
