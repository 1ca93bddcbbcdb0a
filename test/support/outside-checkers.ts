// Runs other people's proof checkers, the way that `qedsat crosscheck` does.

import { writeFile } from "node:fs/promises";
import { findProgram } from "../../io/node/find-program.js";
import { runTool, type ToolName } from "../../tools/crosscheck/tools.js";
import { toDimacs } from "./formulas.js";
import { readClauses } from "./read-clauses.js";

export type OutsideChecker = ToolName;

export interface CheckerVerdict {
  readonly verified: boolean;
  /** What it said of a proof that it did not verify. */
  readonly output: string;
}

export const onPath = (name: string) => findProgram(name) !== undefined;

/** cake_lpr always checks every step. */
const EVERY_STEP = { "drat-trim": ["-f"], "lrat-trim": ["-S"], cake_lpr: [] };

/** Throws if the checker is not installed or gives no verdict, lest that pass for a refusal. */
export async function runOutsideChecker(
  name: OutsideChecker,
  formulaPath: string,
  proofPath: string,
  { checkEveryStep = false, isBinary = false } = {},
): Promise<CheckerVerdict> {
  const hasEmptyClause =
    name === "drat-trim" && (await readClauses(formulaPath)).some(({ length }) => length === 0);
  const job = {
    formulaPath,
    proofPath,
    hasEmptyClause,
    isBinary,
    flags: checkEveryStep ? EVERY_STEP[name] : [],
  };
  const { verdict, detail = verdict } = await runTool(
    name,
    name,
    job,
    Infinity,
    new AbortController().signal,
  );
  if (verdict === "crashed" || verdict === "timeout") throw new Error(`${name}: ${detail}`);
  return { verified: verdict === "verified", output: detail };
}

/**
 * Copies a formula in the one layout that every checker reads correctly: an exact header, one clause a line,
 * no comments. Clauses keep their order and their literals, so LRAT ids mean the same in both files.
 */
export async function writeNormalizedCopy(formulaPath: string, copyPath: string): Promise<void> {
  await writeFile(copyPath, toDimacs(await readClauses(formulaPath)));
}
