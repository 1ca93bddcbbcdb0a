import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NOT_VERIFIED, qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { pigeonhole, randomFormula } from "../support/formulas.js";
import { runCheck } from "../support/in-process.js";

test.each([[[]], [["--no-binary"]]])(
  "our own proofs are verified, also compressed on standard input: %j",
  async (flags) => {
    const file = scratch();
    const [formula, proof] = [file("f.cnf", pigeonhole(5)), file("proof.lrat")];
    await qedsat([formula, proof, ...flags]);
    expect(verdict(await runCheck(formula, proof))).toEqual(VERIFIED);
    expect(verdict(await qedsat(["check", formula, "-"], { input: gzipSync(readFileSync(proof)) }))).toEqual(
      VERIFIED,
    );
  },
);

test("a refusal says how the file was read, and names the line, the step and the hint", async () => {
  const file = scratch();
  const files = [file("f.cnf", [[1, 2], [-1, 2], [-2]]), file("p.lrat", "4 2 0 1 2 0\n5 0 4 77 0\n")];
  const { stderr } = await runCheck(...files);
  expect(stderr).toContain("p.lrat (read as text LRAT), line 2: step 5, hint 77: no live clause has that id");
  expect(JSON.parse((await runCheck("--json", ...files)).stdout)).toMatchObject({
    status: "not verified",
    refusal: { step: 5, hint: 77 },
  });
});

test("huge ids and variables are checked like small ones", async () => {
  const file = scratch();
  const proof = "4503599627370495 1073741823 0 0\n4294967297 0 1 2 0\n";
  expect(verdict(await runCheck(file("f.cnf", [[1], [-1]]), file("p.lrat", proof)))).toEqual(VERIFIED);
});

test.each([[[]], [["--json"]]])(
  "--model verifies our output, and refuses it for another formula: %j",
  async (flags) => {
    const file = scratch();
    const clauses = randomFormula(1, 50, 100);
    const solution = file("solution", (await qedsat([file("f.cnf", clauses), ...flags])).stdout);
    expect(verdict(await runCheck(file("f.cnf"), "--model", solution))).toEqual(VERIFIED);
    const refused = await runCheck(file("g.cnf", [...clauses, [51]]), "--model", solution);
    expect(verdict(refused)).toEqual(NOT_VERIFIED);
    expect(refused.stderr).toMatch(/does not satisfy clause 101\n$/);
  },
);

test("a model without its closing 0 is verified, unless it is incomplete", async () => {
  const file = scratch();
  const formula = file("f.cnf", "p cnf 4 3\n1 2 0\n-1 3 0\n-3 4 0\n");
  const run = (model) => runCheck(formula, "--model", file("model", model));
  expect(verdict(await run("s SATISFIABLE\nv -1 2 -3 -4 \n"))).toEqual(VERIFIED);
  const cut = await run("s SATISFIABLE\nv -1 2");
  expect(verdict(cut)).toEqual(NOT_VERIFIED);
  expect(cut.stderr).toContain("does not satisfy clause 3; it has no closing 0, so it may be truncated");
});

test("what cannot be read gets no verdict", async () => {
  const file = scratch();
  const [formula, proof] = [file("f.cnf", [[]]), file("p.lrat", "2 0 1 0\n")];
  const usages = [
    [formula],
    [formula, file("missing")],
    [proof, proof],
    [formula, proof, "--model", proof],
    ["-", "-"],
    ["--bad"],
  ];
  const runs = await Promise.all(usages.map((args) => qedsat(["check", ...args])));
  for (const [index, run] of runs.entries()) {
    expect(verdict(run), usages[index].join(" ")).toEqual([[], 2]);
    expect(run.stderr).toMatch(/^qedsat: error: [^\n]*$/);
  }
});

test("a time-out is no verdict", async () => {
  const run = await qedsat(["check", "-t", "0.5", scratch()("f.cnf", [[1]]), "-"], { stdin: "pipe" });
  expect(verdict(run)).toEqual([["s TIMEOUT"], 2]);
});

test.each([[[]], [["--relaxed"]]])(
  "a proof and a formula in each other's place get no verdict: %j",
  async (flags) => {
    const file = scratch();
    const { stdout, stderr, exitCode } = await runCheck(
      ...flags,
      file("p", "1 0\n-1 0\n"),
      file("f.cnf", [[1]]),
    );
    expect([stdout, exitCode]).toEqual(["", 2]);
    expect(stderr).toMatch(/f.cnf holds a formula.*swapped\?/);
  },
);
