import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, linkSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { qedsat, qedsatUnder, scratch, statusLines } from "../support/command.js";
import { endless, pigeonhole, toDimacs } from "../support/formulas.js";
import { QEDSAT } from "../support/paths.js";

const ENDLESS = endless();
const isLinux = process.platform === "linux";

function expectError({ stdout, stderr, exitCode }, message) {
  expect(stderr).toMatch(/^qedsat: error: [^\n]*$/);
  expect(stderr).toContain(message);
  expect([statusLines(stdout ?? ""), exitCode]).toEqual([[], 1]);
}

function expectUnknown({ stdout, exitCode }) {
  expect([statusLines(stdout), exitCode]).toEqual([["s UNKNOWN"], 0]);
}

async function expectWholeSteps(formula, proof) {
  expect(statSync(proof).size).toBeGreaterThan(0);
  expect((await qedsat(["check", formula, proof])).stderr).toContain(
    "the proof ends without the empty clause",
  );
}

test.concurrent.each([
  [[], "missing required argument"],
  [["--sed", "1", "-"], "unknown option '--sed'"],
  [["--seed", "1.5", "-"], "--seed must be a whole number from 0"],
  [["--reduce-interval", "0", "-"], "--reduce-interval must be a whole number from 1"],
  [["-t", "soon", "-"], "Give a number of seconds"],
  [["--conflict-limit", "-1", "-"], "Give a whole number"],
  [["--engine", "c", "-"], "wasm, js"],
  [["a", "b", "c"], "too many arguments"],
  [["no\nsuch.cnf"], "no such file"],
  [["."], "directory"],
  [["-"], "truncated"],
])("bad usage or input: %j", async (args, message) => expectError(await qedsat(args), message));

describe("a proof never replaces", () => {
  test("the formula, under any name", async () => {
    const file = scratch();
    const formula = file("formula", [[1], [-1]]);
    linkSync(formula, file("hard"));
    symlinkSync(formula, file("soft"));
    for (const proof of [formula, file("hard"), file("soft")])
      expectError(await qedsat([formula, proof]), "itself");
    expect(readFileSync(formula, "utf8")).toBe(toDimacs([[1], [-1]]));
  });

  test.each(["other.cnf", "other.DIMACS", "other.cnf.xz"])("an existing %s", async (name) => {
    const file = scratch();
    expectError(await qedsat([file("f.cnf", [[1]]), file(name, "precious")]), "named like a formula");
    expect(readFileSync(file(name), "utf8")).toBe("precious");
  });

  const FORMULA = "p cnf 1 1\n1 0\n";
  test.each([
    ["b", FORMULA],
    ["b.drat", `${"c a long preamble\n".repeat(50_000)}${FORMULA}`],
    ["b.txt", Buffer.from(`\ufeff# exported\r\nP CNF 1 1\r\n`, "utf16le")],
    ["b.proof", "p inccnf"],
    ["b.lzma", gzipSync(FORMULA)],
    ["b.lrat.gz", gzipSync(FORMULA).subarray(0, -4)],
    ["b.tar.gz", gzipSync(`${"b.cnf".padEnd(257, "\0")}${"ustar".padEnd(255, "\0")}${FORMULA}`)],
    ["b.gz", gzipSync(gzipSync(FORMULA))],
    ["b.bz2", Buffer.from(`BZh91AY&SY${"\0".repeat(6)}`.padEnd(40, "\xff"), "latin1")],
    ["b.zst", Buffer.from("28b52ffd0458", "hex")],
  ])("a formula in a file called %s", async (name, content) => {
    const path = scratch()(name, content);
    expectError(await qedsat(["-f", "-", path], { input: FORMULA }), "a formula");
    expect(readFileSync(path).equals(Buffer.from(content))).toBe(true);
  });

  test("an earlier proof, if the formula is bad", async () => {
    const file = scratch();
    expectError(await qedsat([file("f.cnf", "p cnf 1 1\nx"), file("proof", "precious")]), "f.cnf:2:1");
    expect(readFileSync(file("proof"), "utf8")).toBe("precious");
  });
});

describe("a proof that cannot be written is an error", () => {
  test("in a missing folder", async () => {
    const file = scratch();
    expectError(await qedsat([file("f.cnf", [[]]), file("missing/proof")]), "no such file");
  });

  test.skipIf(!existsSync("/dev/full"))("on a full disk", async () => {
    expectError(await qedsat([scratch()("f.cnf", [[]]), "/dev/full"]), "no space");
  });

  test("past a size limit, and the file keeps whole steps", async () => {
    const file = scratch();
    const files = [file("f.cnf", ENDLESS), file("proof.lrat")];
    expectError(await qedsatUnder(["-f", "8000"], files), "cannot write");
    await expectWholeSteps(...files);
  });

  test("into a closed pipe", async () => {
    const run = qedsat(["-q", scratch()("f.cnf", ENDLESS), "-"], { buffer: { stdout: false } });
    run.stdout.once("data", () => run.stdout.destroy());
    expectError(await run, "cannot write <stdout>");
  });
});

test.each([[[]], [["--all", "1"]], [["--json"]]])(
  "with %j, a model that a full disk cuts short is an error",
  async (flags) => {
    const file = scratch();
    const formula = file("f.cnf", "p cnf 2000 0\n");
    const script = 'ulimit -f 4 && out=$1 && shift && exec "$@" > "$out"';
    const words = ["-c", script, "sh", file("out"), process.execPath, QEDSAT, "-q", ...flags, formula];
    expectError(await execa("sh", words, { reject: false }), "cannot write the answer: file too large");
  },
);

test.each([["solve"], ["solve --all"], ["core"]])(
  "`%s` ends quietly, but not as a success, once the reader of its answer has gone",
  async (words) => {
    const formula = scratch()("f.cnf", words === "core" ? [[1], [-1]] : [[1]]);
    const run = qedsat([...words.split(" "), "-q", formula], { buffer: { stdout: false } });
    run.stdout.destroy();
    expect(await run).toMatchObject({ exitCode: 1, stderr: "" });
  },
);

describe("a run stops", () => {
  test("at its time limit, with progress lines and a proof of whole steps", async () => {
    const file = scratch();
    const files = [file("f.cnf", ENDLESS), file("proof.lrat")];
    const run = await qedsat(["-t", "1.5", ...files]);
    expectUnknown(run);
    expect(run.stdout).toMatch(/^c +1 s: \d+ conflicts/m);
    await expectWholeSteps(...files);
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("on %s, with a proof of whole steps", async (signal) => {
    const file = scratch();
    const [formula, proof] = [file("f.cnf", ENDLESS), file("proof.lrat")];
    const run = qedsat([formula, proof, "--no-binary"]);
    while (!statSync(proof, { throwIfNoEntry: false })?.size) await sleep(10);
    run.kill(signal);
    expectUnknown(await run);
    await expectWholeSteps(formula, proof);
  });

  test("while standard input is silent", async () => {
    expectUnknown(await qedsat(["-t", "0.5", "-"], { stdin: "pipe" }));
  });

  test("while nobody opens the proof's pipe", async () => {
    const file = scratch();
    await execa("mkfifo", [file("pipe")]);
    expectUnknown(await qedsat(["-t", "0.5", file("f.cnf", [[]]), file("pipe")]));
  });

  test("while nobody reads the proof's pipe", async () => {
    const file = scratch();
    await execa("mkfifo", [file("pipe")]);
    const holder = execa("sh", ["-c", 'exec sleep 100 < "$1"', "sh", file("pipe")], { reject: false });
    expectUnknown(await qedsat(["-t", "1", "--lrat", file("f.cnf", pigeonhole(7)), file("pipe")]));
    holder.kill();
  });

  test("while nobody reads the proof on standard output", async () => {
    const words = [QEDSAT, "-t", "1", "--lrat", scratch()("f.cnf", ENDLESS), "-"];
    const child = spawn(process.execPath, words, { stdio: ["ignore", "pipe", "ignore"] });
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

test.skipIf(!isLinux)("without WebAssembly memory the plain build takes over, and says so", async () => {
  const { stdout, stderr } = await qedsatUnder(
    ["-v", "4000000"],
    ["--json", scratch()("f.cnf", pigeonhole(5))],
  );
  expect(JSON.parse(stdout)).toMatchObject({ status: "unsat", certified: true, engine: "js" });
  expect(stderr).toMatch(/^qedsat: note: .*JavaScript engine takes over$/);
});
