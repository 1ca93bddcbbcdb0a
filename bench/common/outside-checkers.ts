// Runs other people's proof checkers, the way that `qedsat crosscheck` does.

import { writeFile } from "node:fs/promises";
import which from "which";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { type CheckerInput, runTool, type ToolName } from "../../tools/crosscheck/tools.js";
import { readClauses } from "./read-clauses.js";

export interface CheckerVerdict {
  readonly verified: boolean;
  /** What it said of a proof that it did not verify. */
  readonly output: string;
}

export const onPath = (name: string) => which.sync(name, { nothrow: true }) !== null;

/** cake_lpr and lsr-check always check every step. */
export const EVERY_STEP = {
  "drat-trim": ["-f"],
  "lrat-trim": ["-S"],
  cake_lpr: [],
  "dsr-trim": ["-f"],
  "lsr-check": [],
};

export async function checkerInput(
  name: ToolName,
  formulaPath: string,
  proofPath: string,
): Promise<CheckerInput> {
  const hasEmptyClause =
    name === "drat-trim" && (await readClauses(formulaPath)).some(({ length }) => length === 0);
  return { formulaPath, proofPath, hasEmptyClause, isBinary: false, flags: [] };
}

/** Throws if the checker is not installed or gives no verdict, so that neither is taken for a refusal. */
export async function runOutsideChecker(
  name: ToolName,
  formulaPath: string,
  proofPath: string,
  { checkEveryStep = false, isBinary = false } = {},
): Promise<CheckerVerdict> {
  const flags = checkEveryStep ? EVERY_STEP[name] : [];
  const input = { ...(await checkerInput(name, formulaPath, proofPath)), isBinary, flags };
  const { signal } = new AbortController();
  const { verdict, detail = verdict } = await runTool(name, name, input, Infinity, signal);
  if (verdict === "crashed" || verdict === "timeout") throw new Error(`${name}: ${detail}`);
  return { verified: verdict === "verified", output: detail };
}

/**
 * Copies a formula in the one layout that every checker reads correctly: an exact header, one clause a line,
 * no comments. Clauses keep their order and their literals, so LRAT ids mean the same in both files.
 */
export async function writeNormalizedCopy(formulaPath: string, copyPath: string): Promise<string> {
  await writeFile(copyPath, toDimacs(await readClauses(formulaPath)));
  return copyPath;
}
