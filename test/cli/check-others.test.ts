// `check` on what other solvers write, and in scripts that were written for drat-trim.

import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkProof, FormatError } from "../../api/index.js";
import { StepReader } from "../../proof/steps/reader.js";
import { binary, bytesOf, everySplit } from "../proof/chunks.js";
import { NOT_VERIFIED, qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { runCheck, runCrosscheck } from "../support/in-process.js";

/** All eight clauses over three variables. */
const CUBE = [1, -1].flatMap((a) => [2, -2].flatMap((b) => [3, -3].map((c) => [a, b, c])));
const DRAT = "1 2 0\nd 1 2 3 0\n1 0\n2 0\n0\n";
const LRAT = "9 1 2 0 1 2 0\n10 1 0 9 3 4 0\n11 2 0 10 5 6 0\n12 0 10 11 7 8 0\n";
const BINARY_DRAT = binary(["a", 1, 2, 0, "a", 1, 0, "a", 2, 0, "a", 0]);

const concat = (...parts) => Buffer.concat(parts.map(bytesOf));
function run(proof, ...flags) {
  const file = scratch();
  return runCheck(file("f.cnf", CUBE), file("p", proof), ...flags);
}
const json = async (...args) => JSON.parse((await run(...args, "--json")).stdout);

describe("a solver's messages", () => {
  const banners = [
    "o proof DRUP\n",
    "c v1.0\nc\n\ns UNSATISFIABLE\r\no proof DRUP\r\n",
    "%RUPD32 3 8  \n",
    "WARNING: FPU\n",
  ];

  test.each([
    ["text", "drat", DRAT],
    ["text", "drat", `d 1 2 5 0\nc \0\n${DRAT}`],
    ["text", "lrat", LRAT],
    ["binary", "drat", BINARY_DRAT],
    ["binary", "drat", concat(binary(["d", 16, 5, 0]), BINARY_DRAT)],
    ["binary", "drat", concat(binary(["a", 1, 2, 0]), "c 5%\nc\n", BINARY_DRAT)],
    [
      "binary",
      "lrat",
      binary(
        LRAT.trim()
          .split("\n")
          .flatMap((line) => ["a", ...line.split(" ").map(Number)]),
      ),
    ],
  ])("may stand around %s %s (%#)", async (encoding, format, steps) => {
    for (const banner of banners) {
      const proof = concat(banner, steps, "s UNSATISFIABLE\nc exit 20\n");
      expect(await json(proof), banner).toMatchObject({ status: "verified", encoding, format });
    }
  });

  test("count in the place of a refusal", async () => {
    expect((await json("o proof DRUP\nc\n0\n")).refusal).toMatchObject({ line: 3 });
    expect((await json(concat("c x\n", binary(["a", 7, 0]), "c\n", binary(["a", 0])))).refusal).toMatchObject(
      { offset: 9 },
    );
  });

  test.each([
    ["text", "o proof DRUP\n-c 5%\nc\n1c 6%\n2 3c\n 0c\n\ndc\n 4 0c\n", ["2: -12 3", "8: d 4"]],
    [
      "binary",
      concat("c ad\n", binary(["a", -12, 3, 0]), "c\n", binary(["d", 4, 0])),
      ["5: -12 3", "11: d 4"],
    ],
  ])("among %s steps leave them whole, at every chunk split", (encoding, proof, expected) => {
    for (const chunks of everySplit(proof)) {
      const steps = [];
      const take = (mark) => (literals) => steps.push(`${reader.place()}: ${mark}${literals.join(" ")}`);
      const reader = StepReader.drat(encoding, { add: take(""), delete: take("d ") });
      for (const chunk of chunks) reader.push(chunk);
      reader.finish();
      expect(steps).toEqual(expected);
    }
  });

  test.each(["1 2 0\no\n1 0\n2 0\n", "1 2 0\no 1 0\n1 0\n2 0\n", "1 2 0\n1\no proof DRUP\n0\n2 0\n"])(
    "are not confused with the stray word in %j",
    async (proof) => {
      expect((await json(proof)).refusal).toMatchObject({
        line: 2,
        message: expect.stringContaining('found "o"'),
      });
    },
  );
});

describe("a format that we do not check", () => {
  const FRAT = "o 1  1 2 3 0\no 2  1 2 -3 0\na 9  1 2 0 l 1 2 0\n";

  test.each([
    ["FRAT", FRAT],
    ["FRAT", `c banner\n${FRAT}`],
    ["FRAT", "o\x01\x02\x04\x06\0o\x02\x02\x04\x07\0"],
    ["VeriPB", "pseudo-Boolean proof version 3.0\nf 8;\n"],
    ["IDRUP", "i 1 2 3 0\ni 1 2 -3 0\nq 0\n"],
    ["IDRUP", "p idrup\ni 1 2 3 0\n"],
    ["IDRUP", binary(["i", 1, 2, 3, 0, "i", 1, 2, -3, 0, "q", 0])],
    ["LIDRUP", "i 1 1 2 3 0\ni 2 1 2 -3 0\nq 0\n"],
    ["LIDRUP", "p lidrup\ni 1 1 2 3 0\n"],
    ["LIDRUP", binary(["i", 1, 1, 2, 3, 0, "i", 2, 1, 2, -3, 0, "q", 0])],
  ])("is named as %s, with no verdict (%#)", async (name, proof) => {
    const message = `this is ${name}, which qedsat does not check`;
    const result = await run(proof);
    expect([...verdict(result), result.stderr]).toEqual([[], 2, expect.stringContaining(message)]);
    const error = await checkProof(CUBE, bytesOf(proof)).catch((thrown) => thrown);
    expect([error.constructor, error.message]).toEqual([FormatError, expect.stringContaining(message)]);
  });

  test("ends crosscheck with 2", async () => {
    const file = scratch();
    const result = await runCrosscheck(file("f.cnf", CUBE), file("p", FRAT), "--drat-trim", process.execPath);
    expect([result.exitCode, result.stderr]).toEqual([2, expect.stringContaining("this is FRAT")]);
  });

  test("is not suspected in a valid proof that repeats literals", async () => {
    expect(verdict(await run(`1 2 1 3 0\n${DRAT}`, "-f"))).toEqual(VERIFIED);
    expect(verdict(await run(`1 2 1 1 3 2 0\n${DRAT}`, "-f"))).toEqual(VERIFIED);
    expect(verdict(await run(`20 1 2 1 3 0 1 0\n${LRAT}`))).toEqual(VERIFIED);
  });

  test.each([
    ["the witness would be the pivot alone", "1 2 1 0\n0\n", []],
    ["the witness would be no assignment", "1 2 1 -1 0\n0\n", []],
    ["the substitution would be empty", "1 2 1 1 0\n0\n", []],
    ["the substitution would lack an image", "1 1 1 2 0\n0\n", []],
    ["the substitution would map a variable twice", "1 1 1 2 3 2 -3 0\n0\n", []],
    ["it would end too early even with a witness", "1 2 1 3 0\n", []],
    ["an earlier lemma is at fault", "7 0\n-7 8 0\n-8 0\n4 5 4 6 0\n", ["-f"]],
    ["the format is given", "1 2 1 -2 0\n0\n", ["--format", "drat"]],
  ])("excuses no invalid proof where %s", async (_, proof, flags) => {
    expect(verdict(await run(proof, ...flags))).toEqual(NOT_VERIFIED);
  });
});

describe("drat-trim's", () => {
  const coreLines = ({ stdout }) => stdout.split("\n").filter((line) => line.includes(" in core"));

  test.each([[[]], [["-f"]]])("lines on the core count what the trimmed proof holds: %j", async (flags) => {
    const file = scratch();
    // The first lemma is an unused RAT step, and the last comes after the conflict.
    const inputs = [file("f.cnf", [...CUBE, [4, 5]]), file("p", "7 0\n1 2 0\n1 0\n2 0\n3 0\n0\n"), ...flags];
    const lines = coreLines(await runCheck(...inputs));
    expect(coreLines(await runCheck(...inputs, "-L", file("h")))).toEqual(lines);
    const steps = readFileSync(file("h"), "utf8").match(/^\d+ [^d].*$/gm);
    const hints = steps.flatMap((step) => step.split(" 0 ")[1].split(" ").slice(0, -1));
    expect(lines).toEqual([
      "c 8 of 9 clauses in core",
      `c 4 of 6 lemmas in core using ${hints.length} resolution steps`,
      "c 0 RAT lemmas in core",
    ]);
  });

  test("lines on the core come for LRAT only with an output, and never for a refusal", async () => {
    const file = scratch();
    const inputs = [
      file("f.cnf", "p cnf 4 6\n1 2 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n2 4 0\n"),
      file("p", "7 3 0 0\n8 -3 1 0 1 3 0\n9 5 0 0\n10 1 0 7 8 0\n11 0 10 4 5 0\n"),
    ];
    expect(coreLines(await runCheck(...inputs))).toEqual([]);
    expect(coreLines(await runCheck(...inputs, "-c", file("c")))).toEqual([
      "c 5 of 6 clauses in core",
      "c 4 of 5 lemmas in core using 7 resolution steps",
      "c 1 RAT lemmas in core",
    ]);
    expect(coreLines(await run("0\n"))).toEqual([]);
  });

  test("count of RAT lemmas has those of a DRAT proof", async () => {
    expect(coreLines(await run("1 0\n2 0\n"))).toContain("c 1 RAT lemmas in core");
  });

  test("-i and -I set the encoding", async () => {
    expect(await json(BINARY_DRAT, "-i")).toMatchObject({ status: "verified" });
    expect(await json(DRAT, "-I")).toMatchObject({ status: "verified" });
    expect(await json(DRAT, "-i")).toMatchObject({ status: "not verified", encoding: "binary" });
    expect(await json(BINARY_DRAT, "-I")).toMatchObject({ status: "not verified", encoding: "text" });
  });

  test.each([`d 1 2 3 0\n${DRAT}`, `8 d 1 0\n${LRAT}`])("-p keeps what %j deletes", async (proof) => {
    expect(verdict(await run(proof))).toEqual(NOT_VERIFIED);
    expect(verdict(await run(proof, "-p"))).toEqual(VERIFIED);
  });

  test.each([
    [
      "a wrong header",
      `p cnf 9 1\n${CUBE.map((clause) => `${clause.join(" ")} 0\n`).join("")}`,
      DRAT,
      /header/,
    ],
    ["an absent deletion", CUBE, `c\nd 7 0\n${DRAT}`, /line 2: the deleted clause is not live/],
    ["a deleted unit", [...CUBE, [7]], `d 7 0\n${DRAT}`, /line 1: the deleted clause is a unit/],
  ])("-w hides the warning on %s, and -W stops at it", async (_, formula, proof, cause) => {
    const file = scratch();
    const inputs = [file("f.cnf", formula), file("p", proof)];
    const warnings = ({ stdout, stderr }) => (stdout + stderr).match(/warning|ignored/g) ?? [];
    expect(warnings(await runCheck(...inputs))).toHaveLength(1);
    expect(warnings(await runCheck(...inputs, "-w"))).toEqual([]);
    const stopped = await runCheck(...inputs, "-W", "-c", file("c"));
    expect([verdict(stopped), stopped.stderr, existsSync(file("c"))]).toEqual([
      [[], 80],
      expect.stringMatching(cause),
      false,
    ]);
  });

  test.each(["-v", "-b"])("%s names the stages", async (flag) => {
    const result = await run(DRAT, flag, "-u", "-W");
    expect(result.stdout.match(/(?<=^c )\w+(?= the proof$)/gm)).toEqual([
      "reading",
      "elaborating",
      "confirming",
    ]);
    expect(verdict(result)).toEqual(VERIFIED);
  });

  test.each([
    [["-S"], "proof of satisfiability"],
    [["-i", "--format", "drat-text"], "but --format says text"],
  ])("%j is refused", async (flags, cause) => {
    const result = await run(DRAT, ...flags);
    expect([verdict(result), result.stderr]).toEqual([[[], 2], expect.stringContaining(cause)]);
  });

  test("proof comes from a pipe if none is named", async () => {
    expect(verdict(await qedsat(["check", scratch()("f.cnf", CUBE), "-w"], { input: DRAT }))).toEqual(
      VERIFIED,
    );
  });
});

test.each(["1 2 1 2 0\n", "invalid\0", "oops\0"])(
  "%j is a wrong proof, and in no other format",
  async (proof) => {
    const file = scratch();
    expect(verdict(await runCheck(file("f.cnf", [[1, 2]]), file("p", proof)))).toEqual([
      ["s NOT VERIFIED"],
      1,
    ]);
  },
);
