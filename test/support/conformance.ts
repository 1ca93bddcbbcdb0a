// The conformance cases. Where a format leaves the verdict open, the table has our choice.

import { readFileSync } from "node:fs";
import { projectPath } from "./paths.js";

export const fixture = (name) => projectPath(`test/fixtures/conformance/${name}`);

/** The formula and the proof, as a command takes them. */
export const caseFiles = (proof) => [fixture(proof.replace(/\.\w+$/, ".cnf")), fixture(proof)];

/** The proof's name and its verdict, VERIFIED or REJECTED. */
export const CASES = readFileSync(fixture("expected.tsv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split("\t").slice(0, 2));
