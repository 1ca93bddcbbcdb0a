import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { NOT_VERIFIED, VERIFIED, verdict } from "../support/command.js";
import { CASES, caseFiles, fixture } from "../support/conformance.js";
import { runCheck } from "../support/in-process.js";

test("every proof has a verdict", () => {
  const proofs = readdirSync(fixture("")).filter((name) => /\.[dl]rat$/.test(name));
  expect(CASES.map(([proof]) => proof).sort()).toEqual(proofs.sort());
});

test.each(CASES)("%s is %s", async (proof, expected) => {
  for (const engine of ["wasm", "js"]) {
    const run = await runCheck(...caseFiles(proof), "--engine", engine);
    expect(verdict(run), engine).toEqual(expected === "VERIFIED" ? VERIFIED : NOT_VERIFIED);
  }
});

test.each([
  ["drat-unit-deleted-then-used.drat", "--deletions=specified", NOT_VERIFIED],
  ["drat-unit-deleted-then-rat.drat", "--deletions=specified", VERIFIED],
  ["drat-unit-deletion-harmless.drat", "--deletions=specified", VERIFIED],
  ["drat-sat-formula-unit-deleted-then-negated.drat", "--deletions=specified", NOT_VERIFIED],
  ["drat-sat-formula-reason-deleted-then-negated.drat", "--deletions=specified", NOT_VERIFIED],
  ["drat-unused-invalid-lemma.drat", "-f", NOT_VERIFIED],
  ["drat-rat-pivot-not-first.drat", "-f", VERIFIED],
  ["drat-empty-file.drat", "-f", [["s DERIVATION"], 1]],
  ["lrat-no-empty-clause.lrat", "-f", [["s DERIVATION"], 1]],
  ["drat-rat-existing-variable.drat", "-U", NOT_VERIFIED],
  ["lrat-rat-four-candidates.lrat", "-U", NOT_VERIFIED],
  ["drat-rup-with-reordered-deletions.drat", "-U", VERIFIED],
  ["lrat-rup-with-deletions.lrat", "-U", VERIFIED],
])("%s with %s gives %j", async (proof, flag, expected) => {
  expect(verdict(await runCheck(...caseFiles(proof), flag))).toEqual(expected);
});
