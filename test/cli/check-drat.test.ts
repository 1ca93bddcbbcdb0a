import { readdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { execaSync } from "execa";
import { describe, expect, test } from "vitest";
import { binary } from "../proof/chunks.js";
import { NOT_VERIFIED, qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { caseFiles } from "../support/conformance.js";
import { pigeonhole } from "../support/formulas.js";
import { runCheck } from "../support/in-process.js";
import { onPath } from "../support/outside-checkers.js";
import { solve } from "../support/solving.js";

const SQUARE = [
  [1, 2],
  [1, -2],
  [-1, 2],
  [-1, -2],
];
const SATISFIABLE = [
  [1, 2],
  [-1, 2],
  [-1, -2],
];

function run(clauses, proof, ...flags) {
  const file = scratch();
  return runCheck(file("f.cnf", clauses), file("p", proof), ...flags);
}
const json = async (...args) => JSON.parse((await run(...args, "--json")).stdout);

describe("a refusal", () => {
  test("names the line, the lemma, why it fails and the candidate", async () => {
    const refused = await run(SATISFIABLE, "c why not\n\n1 0\n0\n");
    expect(verdict(refused)).toEqual(NOT_VERIFIED);
    expect(refused.stderr).toMatch(
      /p \(read as text DRAT\), line 3: the lemma "1 0" is not RUP.* nor is it RAT on 1.* "-1 -2 0", clause 3 of the formula/,
    );
  });

  test("names the byte in a binary proof, and JSON carries the same", async () => {
    expect(await json(SATISFIABLE, binary(["a", 7, 0, "a", -7, 0, "a", 0]))).toEqual({
      status: "not verified",
      format: "drat",
      encoding: "binary",
      absentDeletions: 0,
      ignoredDeletions: 0,
      refusal: {
        message: expect.stringMatching(/byte 3: the lemma "-7 0".* "7 0", an earlier lemma/),
        offset: 3,
        lemma: [-7],
        candidate: [7],
      },
    });
  });

  test.each([
    ["text", "7 0\n1", { line: 2 }],
    ["binary", binary(["a", 7, 0, "a", 1]), { offset: 3 }],
    ["an archive", gzipSync("7 0\n1 0\n").subarray(0, 12), {}],
  ])("calls %s that is cut short truncated", async (_, proof, place) => {
    const message = expect.stringContaining("truncated");
    expect((await json(SQUARE, proof)).refusal).toEqual({ message, truncated: true, ...place });
  });

  test.each([
    ["text DRAT", "7 0\n"],
    ["binary DRAT", binary(["a", 7, 0])],
    ["text LRAT", "5 1 0 1 2 0\n"],
    ["binary LRAT", binary(["a", 5, 1, 0, 1, 2, 0])],
  ])("says that %s which ends between steps may be truncated", async (format, proof) => {
    const { stderr } = await run(SQUARE, proof);
    expect(stderr).toContain(`(read as ${format})`);
    expect(stderr).toMatch(/ends without the empty clause.*: it may be truncated/);
  });

  test("reports the ignored deletions, which may be its cause", async () => {
    const files = caseFiles("drat-unit-deleted-then-rat.drat");
    expect((await runCheck(...files)).stdout).toContain(
      "c ignored 1 deletion of units and reasons\ns NOT VERIFIED",
    );
    expect(await json(SQUARE, "4 d 8 9 0\n5 0 1 0\n")).toMatchObject({
      status: "not verified",
      absentDeletions: 2,
      ignoredDeletions: 0,
    });
  });

  test("recognizes binary steps after a banner that is too long to see past", async () => {
    const banner = Buffer.from("c solving\n".repeat(7000));
    const { stderr } = await run(SQUARE, Buffer.concat([banner, binary(["a", 1, 0])]));
    expect(stderr).toMatch(/line 7001: .*binary steps among a solver's messages; run the solver with -q/);
  });

  test("recognizes a solver's answer before any refutation", async () => {
    const { stderr } = await run(SATISFIABLE, "2 0\ns SATISFIABLE\nv -1 2 0\n");
    expect(stderr).toMatch(/line 2: .*a solver's answer, with no refutation before it/);
    expect((await run(SQUARE, "c\ns UNSATISFIABLE\nc\n")).stderr).toMatch(/line 2: .*a solver's answer/);
  });

  test("recognizes a formula given as the proof", async () => {
    expect((await run(SQUARE, SQUARE)).stderr).toContain(
      'line 1: expected a number but found "p": it looks like a formula',
    );
  });

  test("tells an early empty clause from a missing one", async () => {
    expect((await run(SQUARE, "7 0\n0\n1 0\n")).stderr).toContain("line 2: the empty clause is not RUP");
    expect((await run(SQUARE, "7 0\n")).stderr).toContain("ends without the empty clause");
  });

  test("under -U says that only RUP is allowed", async () => {
    const { stderr } = await runCheck(...caseFiles("drat-rat-existing-variable.drat"), "-U");
    expect(stderr).toMatch(/line 1: the lemma "1 0" is not RUP.*only RUP is allowed/);
  });

  test.each([
    ["another invalid lemma", "-8 0\n1 0\n"],
    ["an invalid empty clause", "0\n"],
    ["a stray word", "1 oops 0\n"],
    ["a step cut short", "1"],
  ])("under -f names the earliest fault, before %s", async (_, rest) => {
    const { refusal } = await json([...SQUARE, [7, 9], [8, 10]], `-7 0\n${rest}`, "-f");
    expect(refusal).toMatchObject({ line: 1, lemma: [-7] });
  });

  test("under -f names it before the cut in a long archive too", async () => {
    const archive = gzipSync(`-7 0\n${"d 1 5 0\n".repeat(100_000)}`).subarray(0, -8);
    expect((await json([[7, 9]], archive, "-f")).refusal).toMatchObject({ line: 1, lemma: [-7] });
  });

  test("under -f is still given for a malformed step after valid ones", async () => {
    expect((await json(SQUARE, "7 0\n1", "-f")).refusal).toMatchObject({ line: 2, truncated: true });
  });
});

test.each(["-1 0\n", "d 1 0\n0\n", "oops\n", "3 4"])("%j after the conflict is ignored", async (rest) => {
  expect(verdict(await run(SQUARE, `1 0\n${rest}`, "-f"))).toEqual(VERIFIED);
});

test.each([
  ["DRAT", "1 0\n"],
  ["long DRAT", `${"d 1 5 0\n".repeat(100_000)}1 0\n`],
  ["LRAT", "5 1 0 1 2 0\n6 0 5 3 4 0\n"],
])("an archive of %s is verified if it is cut only after the refutation", async (_, proof) => {
  const archive = Buffer.concat([gzipSync(proof), gzipSync("d 1 2 0\n").subarray(0, 11)]);
  expect(verdict(await run(SQUARE, archive))).toEqual(VERIFIED);
});

test("ignored deletions are counted and reported, and --deletions specified ignores none", async () => {
  const input = [[...SQUARE, [3], [-3, 4]], "d 4 -3 0\nd 3 0\nd 5 6 0\nd 0\nd 3 4 0\n1 0\n"];
  expect((await run(...input)).stdout).toContain(
    "c ignored 3 deletions of absent clauses\nc ignored 2 deletions of units and reasons\ns VERIFIED",
  );
  expect(await json(...input)).toMatchObject({ absentDeletions: 3, ignoredDeletions: 2 });
  expect(await json(...input, "--deletions", "specified")).toMatchObject({
    absentDeletions: 3,
    ignoredDeletions: 0,
  });
  expect((await run(...input, "-q")).stdout).toBe("s VERIFIED\n");
});

test("only -f makes an unused clause a RAT candidate", async () => {
  const cube = SQUARE.flatMap((clause) => [3, -3].map((literal) => [...clause, literal]));
  const input = [[...cube, [-1, 5, 6]], "1 0\n2 0\n"];
  expect(await json(...input)).toMatchObject({ status: "verified", ratLemmas: 1 });
  expect((await json(...input, "-f")).refusal).toMatchObject({ line: 1, candidate: [-1, 5, 6] });
});

test("--format overrides what the content suggests", async () => {
  const proof = "7 0 1 0\n";
  expect(await json(SQUARE, proof)).toMatchObject({ status: "not verified", format: "lrat" });
  expect(await json(SQUARE, proof, "--format", "drat")).toMatchObject({ status: "verified", format: "drat" });
  expect((await run(SQUARE, proof, "--format", "drat-binary")).stderr).toContain(
    "(read as binary DRAT), byte 0",
  );
});

describe("a solver's proof is verified", () => {
  const clauses = pigeonhole(7);
  const { proof } = solve(clauses, { engine: "wasm", proof: { format: "drat", encoding: "text" } });

  test("from standard input, where it is longer than a pipe holds", async () => {
    expect(proof.length).toBeGreaterThan(2 ** 16);
    expect(verdict(await qedsat(["check", scratch()("f.cnf", clauses), "-"], { input: proof }))).toEqual(
      VERIFIED,
    );
  });

  test.skipIf(!onPath("mkfifo"))("from a named pipe", async () => {
    const file = scratch();
    execaSync("mkfifo", [file("pipe")]);
    const [checked] = await Promise.all([
      runCheck(file("f.cnf", clauses), file("pipe")),
      writeFile(file("pipe"), proof),
    ]);
    expect(verdict(checked)).toEqual(VERIFIED);
  });
});

for (const program of ["gzip", "bzip2", "xz"]) {
  test.skipIf(!onPath(program))(`a proof compressed by ${program} is known by its content`, async () => {
    const { stdout } = execaSync(program, ["-1"], {
      input: binary(["a", 1, 0]),
      encoding: "buffer",
      stripFinalNewline: false,
    });
    expect(await json(SQUARE, stdout)).toMatchObject({ status: "verified", encoding: "binary" });
  });
}

test("a time-out is no verdict in JSON either, and writes nothing", async () => {
  const file = scratch();
  const args = ["check", file("f.cnf", SQUARE), "-", "-t", "0.3", "--json", "-c", file("core")];
  const { stdout, exitCode } = await qedsat(args, { stdin: "pipe" });
  expect([JSON.parse(stdout), exitCode, readdirSync(file(""))]).toEqual([
    { status: "timeout" },
    2,
    ["f.cnf"],
  ]);
});
