// Runs other people's proof checkers, the way that `qedsat crosscheck` does.

import { writeFile } from "node:fs/promises";
import { findProgram } from "../../io/node/find-program.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { type Job, runTool, TOOLS, type ToolName, type ToolVerdict } from "../../tools/crosscheck/tools.js";
import { readClauses } from "./read-clauses.js";
import type { TimedRun } from "./timed-run.js";

export interface CheckerVerdict {
  readonly verified: boolean;
  /** What it said of a proof that it did not verify. */
  readonly output: string;
}

export const onPath = (name: string) => findProgram(name) !== undefined;

/** cake_lpr always checks every step. */
export const EVERY_STEP = { "drat-trim": ["-f"], "lrat-trim": ["-S"], cake_lpr: [] };

export async function checkerJob(name: ToolName, formulaPath: string, proofPath: string): Promise<Job> {
  const hasEmptyClause =
    name === "drat-trim" && (await readClauses(formulaPath)).some(({ length }) => length === 0);
  return { formulaPath, proofPath, hasEmptyClause, isBinary: false, flags: [] };
}

export function verdictOf(name: ToolName, job: Job, run: TimedRun): ToolVerdict["verdict"] {
  // drat-trim starts its lines with a carriage return.
  const lines = run.stdout.split(/[\r\n]+/);
  const said = (line: string) => lines.includes(line);
  return TOOLS[name].verdictOf({ said, status: run.exitCode, hasComplaint: run.stderr.trim() !== "" }, job);
}

/** Throws if the checker is not installed or gives no verdict, so that neither is taken for a refusal. */
export async function runOutsideChecker(
  name: ToolName,
  formulaPath: string,
  proofPath: string,
  { checkEveryStep = false, isBinary = false } = {},
): Promise<CheckerVerdict> {
  const flags = checkEveryStep ? EVERY_STEP[name] : [];
  const job = { ...(await checkerJob(name, formulaPath, proofPath)), isBinary, flags };
  const { signal } = new AbortController();
  const { verdict, detail = verdict } = await runTool(name, name, job, Infinity, signal);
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
