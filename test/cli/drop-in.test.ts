// `solve` as the clients of Kissat, CaDiCaL and MiniSat call it.

import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { checkProof, parseDimacs, solveSync } from "../../api/index.js";
import { solveCommand } from "../../cli/solve.js";
import { respell } from "../../cli/spellings.js";
import { qedsat, scratch, statusLines } from "../support/command.js";
import { endless, pigeonhole, toDimacs } from "../support/formulas.js";
import { onPath } from "../support/outside-checkers.js";

const SAT = "p cnf 3 2\n1 0\n-1 -2 0\n";
const UNSAT = toDimacs(pigeonhole(4));
const text = (path) => readFileSync(path, "latin1");

test.each([
  ["--lrat --binary=true --quiet --shrink=0 --unsat", "--lrat --binary --quiet --shrink none"],
  ["--lrat=true --binary=false --sat --default", "--lrat --no-binary"],
  [
    "--lrat=0 --check=1 --quiet=false --verbose=0 --no-factor --no-colors",
    "--no-lrat --check --no-quiet --no-stats --no-factor",
  ],
  ["-n -f -v -c 5 -w out", "--no-witness --stats --conflict-limit 5 --result out"],
  ["--time=3 --conflicts=1e3 --seed=0 --jobs=1", "--time-limit=3 --conflict-limit=1e3 --seed=0 --jobs=1"],
  ["--elim=0 --probe=false --chrono=1", "--no-eliminate --no-probe --chrono"],
  ["--no-vivify --minimize=1 --shrink=min-alluip", "--vivify none --minimize recursive --shrink=min-alluip"],
  ["--no-elim --plain --factor=false", "--no-simplify --no-lucky --no-walk --no-eliminate --no-factor"],
  ["--walk --plain", "--no-simplify --no-lucky --no-walk --walk"],
  ["--minisat -verb=0 -model -cpu-lim=9", "--minisat --quiet --witness --time-limit=9"],
  ["--check=0 --check=false --force --no-check", "--no-check"],
  ["-t 0 -t0 --time=0 -t 0.5 --time-limit 0", "--time-limit 0"],
  ["-t 5 -t 0", "--time-limit 1e999"],
  ["--all f.cnf --all 3", "--all=3 f.cnf"],
  ["-w -n -- -f --sat", "--result -n -- -f --sat"],
])("`%s` is `%s`", (theirs, ours) => {
  const parsed = (words) => {
    const command = solveCommand().action(() => {});
    return [command.parse(words, { from: "user" }).args, { ...command.opts(), plain: undefined }];
  };
  expect(parsed(respell(theirs.split(" "), solveCommand()))).toEqual(parsed(ours.split(" ")));
});

test.concurrent.each([
  ["--decisions=5", "unknown option"],
  ["--frat=true", "unknown option"],
  ["--partial", "unknown option"],
  ["--lrat=maybe", "unknown option"],
  ["--minisat -mem-lim=100", "unknown option"],
  ["-verb=0", "add --minisat"],
])("`%s` would change the run, and is refused", async (flags, message) => {
  const { stdout, stderr, exitCode } = await qedsat(["-", ...flags.split(" ")], { input: SAT });
  expect([stdout, stderr, exitCode]).toEqual(["", expect.stringContaining(message), 1]);
});

test.concurrent.each([
  ["-q", SAT, "s SATISFIABLE\nv 1 -2 -3 0", 10],
  ["-q --no-witness --witness=true", SAT, "s SATISFIABLE\nv 1 -2 -3 0", 10],
  ["--minisat=true -verb=0", SAT, "SATISFIABLE", 10],
  ["-q -n", SAT, "s SATISFIABLE", 10],
  ["-q -f", "p cnf 1 9\n1 0\n", "", 1],
  ["-q -t 0", UNSAT, "s UNSATISFIABLE", 20],
  ["-q -c 1 --plain", UNSAT, "s UNKNOWN", 0],
  ["-q --plain --no-elim --factor=0", UNSAT, "s UNSATISFIABLE", 20],
  ["-q --preset minisat --no-factor", UNSAT, "s UNSATISFIABLE", 20],
  ["--minisat -verb=0", SAT, "SATISFIABLE", 10],
  ["--minisat -verb=0 -model", SAT, "SATISFIABLE\nv 1 -2 -3 0", 10],
  ["--minisat -verb=0 - /dev/stdout", SAT, "SAT\n1 -2 -3 0", 10],
])("`%s` with a piped formula", async (flags, input, stdout, exitCode) => {
  expect(await qedsat(flags.split(" "), { input })).toMatchObject({ stdout, exitCode });
});

test("piped input is not read when a formula is named, and is when there is no word at all", async () => {
  const named = await qedsat([scratch()("f.cnf", UNSAT)], { input: SAT });
  expect([statusLines(named.stdout), named.exitCode]).toEqual([["s UNSATISFIABLE"], 20]);
  expect((await qedsat([], { input: SAT })).exitCode).toBe(10);
});

test.each([
  [SAT, [], "SAT\n1 -2 -3 0\n", "SATISFIABLE", 10],
  [UNSAT, [], "UNSAT\n", "UNSATISFIABLE", 20],
  [UNSAT, ["-c", "1", "-no-pre"], "INDET\n", "INDETERMINATE", 0],
])("--minisat writes result %#", async (formula, flags, result, stdout, exitCode) => {
  const file = scratch();
  const run = await qedsat(["--minisat", "-verb=0", ...flags, file("f.cnf", formula), file("out", "stale")]);
  expect([run.stdout, run.exitCode, text(file("out"))]).toEqual([stdout, exitCode, result]);
});

test("-w takes the model, and replaces neither a formula nor the proof", async () => {
  const file = scratch();
  const formula = file("f", SAT);
  expect((await qedsat(["-q", "-w", file("out"), formula])).stdout).toBe("s SATISFIABLE");
  expect(text(file("out"))).toBe("s SATISFIABLE\nv 1 -2 -3 0\n");
  expect((await qedsat(["-w", file("g", UNSAT), formula])).stderr).toContain("it holds a formula");
  expect((await qedsat(["--minisat", formula, file("g")])).stderr).toContain("it holds a formula");
  expect((await qedsat(["-w", file("p"), formula, file("p")])).stderr).toContain("two outputs");
  expect(text(file("g"))).toBe(UNSAT);
});

test("a comment says which proof was written where", async () => {
  const file = scratch();
  const comments = async (formula, ...more) => (await qedsat([file("f.cnf", formula), ...more])).stdout;
  expect(await comments(UNSAT, file("p"))).toContain(`c wrote the proof to ${file("p")}, as binary DRAT\n`);
  expect(await comments(SAT, file("p.lrat"), "--no-binary")).toContain(
    `c wrote the steps, which refute nothing, to ${file("p.lrat")}, as text LRAT\n`,
  );
});

test("the last form of a switch counts, also against a proof's name", async () => {
  const file = scratch();
  const { stdout } = await qedsat([
    file("f.cnf", UNSAT),
    file("p.lrat"),
    "-q",
    "--quiet=0",
    "--lrat=false",
    "--no-check",
    "--check=1",
  ]);
  expect(stdout).toMatch(/as binary DRAT\nc certified/);
});

test("CaDiCaL's --check=0 leaves the answer certified", async () => {
  const { stdout } = await qedsat(["--check=0", "--json"], { input: SAT });
  expect(JSON.parse(stdout)).toMatchObject({ status: "sat", certified: true });
});

test.concurrent.each([
  [[], "text DRAT"],
  [["--binary"], "binary DRAT"],
  [["--lrat"], "binary LRAT"],
])("with %j, standard output gets %s", async (flags, format) => {
  const { stdout, stderr } = await qedsat(["-", "-", ...flags], { input: UNSAT });
  expect(stderr).toContain(`to standard output, as ${format}`);
  expect(/^[-\dd \n]+$/.test(stdout)).toBe(format === "text DRAT");
});

test.each([
  ["stays open", pigeonhole(8), 0],
  ["is refuted", pigeonhole(3), 20],
  ["has a model", [[1, 2]], 10],
])("-o with a conflict limit writes what is left of a formula that %s", async (_, clauses, exitCode) => {
  const file = scratch();
  const [formula, proof, left] = [file("f.cnf", clauses), file("p.drat"), file("left.cnf")];
  const run = await qedsat([formula, proof, "-c", "50", "-o", left, "--json"]);
  expect(run.exitCode).toBe(exitCode);
  if (exitCode === 0) expect(JSON.parse(run.stdout).statistics.conflicts).toBe(50);
  const { variables, clauses: rest } = parseDimacs(text(left));
  expect(variables).toBe(Math.max(...clauses.flat()));
  const { status, proof: ending } = solveSync(rest, { proof: "drat" });
  expect(status).toBe(exitCode === 10 ? "sat" : "unsat");
  if (status === "sat") return;
  expect((await checkProof(clauses, Buffer.concat([readFileSync(proof), ending]))).status).toBe("verified");
});

test("a model of over a million unused variables lists them all, in each form", async () => {
  const file = scratch();
  const formula = file("f.cnf", "p cnf 1100000 2\n65537 0\n-65537 1099999 0\n");
  const model = Array.from({ length: 1_100_000 }, (_, index) => -index - 1);
  for (const variable of [65_537, 1_099_999]) model[variable - 1] = variable;
  const { stdout } = await qedsat(["-q", formula]);
  expect(stdout.replaceAll("\nv", "") === `s SATISFIABLE ${model.join(" ")} 0`).toBe(true);
  const json = await qedsat(["--json", "--minisat", "-model", formula, file("out")]);
  expect(JSON.parse(json.stdout).model.join() === model.join()).toBe(true);
  expect(text(file("out")) === `SAT\n${model.join(" ")} 0\n`).toBe(true);
});

test("Ctrl-C ends a long model", async () => {
  const run = qedsat(["-q", "-"], { input: "p cnf 100000000 0\n", buffer: { stdout: false } });
  run.stdout.once("data", () => run.kill("SIGINT"));
  expect(await run).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("middle of the model") });
});

describe("a proof named like an archive", () => {
  test.for([
    ["gz", "gzip"],
    ["xz", "xz"],
    ["lzma", "xz"],
    ["bz2", "bzip2"],
  ])("is compressed as %s, and can be replaced", async ([ending, program], { skip }) => {
    if (!onPath(program)) skip(`${program} is not on PATH`);
    const file = scratch();
    const [formula, packed] = [file("f.cnf", pigeonhole(7)), file(`p.lrat.${ending}`)];
    for (const proof of [file("p.lrat"), packed, packed])
      expect((await qedsat([formula, proof])).exitCode).toBe(20);
    const unpacked = await execa(program, ["-dc", packed], { encoding: "latin1", stripFinalNewline: false });
    expect(unpacked.stdout === text(file("p.lrat"))).toBe(true);
  });

  test("is a whole archive after a stop", async () => {
    const file = scratch();
    const run = qedsat([file("f.cnf", endless()), file("p.gz"), "--no-binary"]);
    await expect
      .poll(() => existsSync(file("p.gz")) && text(file("p.gz")).length, { timeout: 60_000 })
      .toBeGreaterThan(100);
    run.kill("SIGINT");
    expect((await run).exitCode).toBe(0);
    expect(gunzipSync(readFileSync(file("p.gz"))).toString()).toMatch(/ 0\n$/);
  });

  test("leaves an earlier file alone if the compressor is missing, and is an error if that fails", async () => {
    const file = scratch();
    const solve = () => qedsat([file("f.cnf", UNSAT), file("p.bz2")], { env: { PATH: file("") } });
    file("p.bz2", "precious");
    expect(await solve()).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("bzip2 could not be run"),
    });
    expect(text(file("p.bz2"))).toBe("precious");
    await execa("chmod", ["+x", file("bzip2", "#!/bin/sh\nexit 7\n")]);
    const failed = await solve();
    expect([statusLines(failed.stdout), failed.stderr]).toEqual([[], expect.stringContaining("status 7")]);
  });
});
