// `qedsat crosscheck` with shell scripts in place of the outside checkers.

import { chmodSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afterEach, expect, test, vi } from "vitest";
import { binary } from "../proof/chunks.js";
import { qedsat, scratch } from "../support/command.js";
import { caseFiles } from "../support/conformance.js";
import { runCheck, runCrosscheck } from "../support/in-process.js";

afterEach(() => vi.unstubAllEnvs());

const ACCEPTS = {
  "drat-trim": "printf '\\rs VERIFIED\\n'",
  "lrat-trim": "echo s VERIFIED; exit 20",
  cake_lpr: "echo s VERIFIED UNSAT",
};
const REFUSES = {
  "drat-trim": "echo s NOT VERIFIED; exit 1",
  "lrat-trim": "echo lrat-trim: no conflict >&2; exit 1",
  cake_lpr: "echo c Checking failed >&2",
};
const DRAT = caseFiles("drat-rup-with-reordered-deletions.drat");
const BAD_LRAT = caseFiles("lrat-hint-to-deleted-clause.lrat");
const { PATH } = process.env;

/** Makes these scripts the only programs on PATH. Each keeps copies of the two files that it gets. */
function install(scripts) {
  const file = scratch();
  for (const [name, body] of Object.entries(scripts)) {
    const keep =
      'for word; do case $word in *.cnf) cp "$word" "$0.cnf";; /*) cp "$word" "$0.proof";; esac; done';
    chmodSync(file(name, `#!/bin/sh\nPATH='${PATH}'\n${keep}\n${body}\n`), 0o755);
  }
  mkdirSync(file("tmp"));
  vi.stubEnv("PATH", file(""));
  vi.stubEnv("TMPDIR", file("tmp"));
  return file;
}

async function crosscheck(...args) {
  const { stdout, exitCode } = await runCrosscheck(...args, "--json");
  const { status, checkers } = JSON.parse(stdout);
  return { ending: [status, exitCode], ...Object.fromEntries(checkers.map((row) => [row.checker, row])) };
}

test("the table gives each verdict, time and agreement, and no file is left", async () => {
  const file = install({ "drat-trim": ACCEPTS["drat-trim"], cake_lpr: ACCEPTS.cake_lpr });
  const { stdout, exitCode } = await runCrosscheck(...DRAT);
  expect(
    stdout
      .replace(/\d+\.\d\d s/g, "TIME")
      .replace(/ +/g, " ")
      .split("\n"),
  ).toEqual([
    "checker verdict time proof agreement",
    "qedsat verified TIME as given -",
    "drat-trim verified TIME as given agrees",
    "lrat-trim missing - - -",
    " not on PATH; get it from https://github.com/arminbiere/lrat-trim",
    "cake_lpr verified TIME converted agrees",
    "The proof is verified by qedsat, drat-trim, cake_lpr.",
    "",
  ]);
  expect([exitCode, readdirSync(file("tmp"))]).toEqual([0, []]);
});

test("each checker gets a normalized formula and a proof in its format; without a proof, ours", async () => {
  const file = install(ACCEPTS);
  const formula = file("f.cnf", "p cnf 9 4\n1 2 0 1\n-2 0\nc trap\n-1 2 2 0 -1 -2 0\n%\n0\n");
  for (const proof of [[file("p", "1 0\n")], []]) {
    expect((await crosscheck(formula, ...proof)).ending).toEqual(["agree", 0]);
    for (const [name, format] of [
      ["drat-trim", "drat"],
      ["lrat-trim", "lrat"],
      ["cake_lpr", "lrat"],
    ]) {
      expect(readFileSync(file(`${name}.cnf`), "utf8")).toBe("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 2 0\n-1 -2 0\n");
      const { stdout } = await runCheck(formula, file(`${name}.proof`), "--json");
      expect(JSON.parse(stdout)).toMatchObject({ status: "verified", format, encoding: "binary" });
    }
  }
});

test.each(Object.keys(ACCEPTS))(
  "%s disagrees by refusing a good proof or accepting a bad one",
  async (name) => {
    install({ ...ACCEPTS, [name]: REFUSES[name] });
    const disagreement = (verdict) => ({ ending: ["disagree", 1], [name]: { verdict, agrees: false } });
    expect(await crosscheck(...DRAT)).toMatchObject(disagreement("not verified"));
    install({ ...REFUSES, [name]: ACCEPTS[name] });
    const bad = name === "drat-trim" ? caseFiles("drat-deletion-then-use.drat") : BAD_LRAT;
    expect(await crosscheck(...bad)).toMatchObject(disagreement("verified"));
  },
);

test("a refusal by all has a status of its own", async () => {
  install(REFUSES);
  const { stdout, exitCode } = await runCrosscheck(...BAD_LRAT);
  expect(stdout).toMatch(/drat-trim +unsupported.*The proof is REFUSED by qedsat, lrat-trim, cake_lpr\.\n$/s);
  expect(exitCode).toBe(3);
  expect((await crosscheck(...BAD_LRAT)).ending).toEqual(["refused", 3]);
});

test.each([
  ["drat-trim", "kill -KILL $$"],
  ["drat-trim", "exit 0"],
  ["drat-trim", "echo s VERIFIED; exit 1"],
  ["drat-trim", "echo c s NOT VERIFIED; exit 1"],
  ["lrat-trim", "echo s VERIFIED"],
  ["lrat-trim", "exit 1"],
  ["lrat-trim", "echo lrat-trim: out-of-memory allocating literals >&2; exit 1"],
  ["cake_lpr", "echo CakeML heap space exhausted. >&2; exit 1"],
  ["cake_lpr", "exit 0"],
])("%s that does `%s` has crashed, and does not agree to refuse", async (name, script) => {
  install({ ...REFUSES, [name]: script });
  const result = await crosscheck(
    ...(name === "drat-trim" ? caseFiles("drat-deletion-then-use.drat") : BAD_LRAT),
  );
  expect([result.ending, result[name].verdict, result[name].agrees]).toEqual([
    ["crashed", 1],
    "crashed",
    undefined,
  ]);
});

test.each([
  ["exec sleep 600", ["-t", "0.5"]],
  ["echo s TIMEOUT", []],
])("a checker that does `%s` has timed out, and the comparison is incomplete", async (script, flags) => {
  install({ ...ACCEPTS, "drat-trim": script });
  const { ending, "drat-trim": row } = await crosscheck(...DRAT, ...flags);
  expect([ending, row.verdict, row.agrees]).toEqual([["incomplete", 2], "timeout", undefined]);
});

test("with no checker at all it exits 2 and says where to get one", async () => {
  install({});
  const { stdout, stderr, exitCode } = await runCrosscheck(...DRAT);
  expect([stdout, exitCode]).toEqual(["", 2]);
  expect(stderr).toMatch(/no outside checker is on PATH: get drat-trim from https:/);
});

test("a flag names a checker, which must exist", async () => {
  const file = install({ mine: ACCEPTS.cake_lpr });
  expect((await crosscheck(...DRAT, "--cake-lpr", file("mine"))).cake_lpr.agrees).toBe(true);
  const { stderr, exitCode } = await runCrosscheck(
    ...DRAT,
    "--cake-lpr",
    "mine",
    "--drat-trim",
    file("none"),
  );
  expect([stderr, exitCode]).toEqual([expect.stringContaining("as drat-trim: no such program"), 2]);
});

test("a satisfiable formula has its model checked, and no proof to compare", async () => {
  const { stdout, exitCode } = await runCrosscheck(install({})("f.cnf", [[1, 2], [-1]]));
  expect([stdout, exitCode]).toEqual([expect.stringContaining("There is no proof to compare"), 0]);
});

test("a malformed proof goes to the checker as it is", async () => {
  const file = install(REFUSES);
  const result = await crosscheck(DRAT[0], file("p", "1 2 0\n1 oops 0\n"));
  expect(result).toMatchObject({
    ending: ["refused", 3],
    qedsat: { verdict: "not verified", detail: expect.stringContaining("line 2") },
    cake_lpr: { verdict: "unsupported" },
  });
  expect(readFileSync(file("drat-trim.proof"), "utf8")).toBe("1 2 0\n1 oops 0\n");
});

test("a refused proof that no checker can take is no agreement", async () => {
  install({ cake_lpr: REFUSES.cake_lpr });
  expect((await crosscheck(...caseFiles("drat-deletion-then-use.drat"))).ending).toEqual(["incomplete", 2]);
});

test("an archive on standard input that breaks off before its refutation is named as the cause", async () => {
  install(REFUSES);
  const input = gzipSync("1 0\nd 3 0\n2 0\n0\n").subarray(0, 12);
  const { stderr, exitCode } = await qedsat(["crosscheck", DRAT[0], "-"], { input });
  expect([stderr, exitCode]).toEqual([expect.stringContaining("<stdin>: the gzip archive ends early"), 2]);
});

test("a compressed proof on standard input reaches the checkers whole", async () => {
  const file = install(ACCEPTS);
  const { exitCode } = await qedsat(["crosscheck", DRAT[0], "-"], {
    input: gzipSync("1 0\nd 3 0\n2 0\n0\n"),
  });
  expect(exitCode).toBe(0);
  expect([...readFileSync(file("drat-trim.proof"))]).toEqual([
    ...binary(["a", 1, 0, "d", 3, 0, "a", 2, 0, "a", 0]),
  ]);
});

test.each(["drat-rat-existing-variable.drat", "lrat-rat-four-candidates.lrat"])(
  "lrat-trim's refusal of the RAT in %s is no disagreement, and its acceptance counts",
  async (proof) => {
    install({ ...ACCEPTS, "lrat-trim": REFUSES["lrat-trim"] });
    const { ending, "lrat-trim": row } = await crosscheck(...caseFiles(proof));
    expect([ending, row.verdict, row.agrees]).toEqual([["agree", 0], "unsupported", undefined]);
    install(ACCEPTS);
    expect((await crosscheck(...caseFiles(proof)))["lrat-trim"].agrees).toBe(true);
  },
);

test("a cake_lpr that takes its sizes as flags gets them so", async () => {
  vi.stubEnv("CML_HEAP_SIZE", "300");
  install({
    cake_lpr: `[ "$1" = --CML_HEAP_SIZE=300 ] && [ -f "$3" ] && [ -f "$4" ] && ${ACCEPTS.cake_lpr}`,
  });
  expect((await crosscheck(...DRAT)).cake_lpr.agrees).toBe(true);
});
