// `qedsat/node`: the library's functions for files, which may be compressed with gzip, xz, lzma or bzip2.

import * as z from "zod/mini";
import { checkProofAt } from "../../app/node/check-file.js";
import { readFormula } from "../../app/node/formula-file.js";
import { answerFile } from "../../app/node/solve-file.js";
import { Deadline } from "../../base/deadline.js";
import { ArgumentError } from "../../base/errors.js";
import { shown } from "../../base/shown.js";
import { startKernelThread } from "../../checker/node/threads.js";
import type { Extracts } from "../../checker/trim/extracts.js";
import { refuseSwapped } from "../../io/node/formula-sniffer.js";
import { MAX_JOBS } from "../../parallel/settings.js";
import { wholeNumber } from "../../solver/host/schema.js";
import { toResult } from "../../app/call.js";
import { extracted, unknownIfStopped } from "../check.js";
import { flatDimacs } from "../../app/dimacs.js";
import type { Shape } from "../../app/options.js";
import { CALLBACK, CHECK, DIMACS, PROOF, SEARCH, SEARCH_LIMITS, SWITCH, TEXT, validate } from "../../app/options.js";
import { checkSettings } from "../../app/settings.js";
import { Solver as PortableSolver } from "../solver.js";
import type { CheckOptions, Dimacs, DimacsOptions, Result, Verdict } from "../../app/types.js";
import type { SolveFileOptions } from "../../app/node/settings.js";
import { fileSettings } from "../../app/node/settings.js";

export { FileError } from "../../base/errors.js";
export type { CubeProgress } from "../../parallel/settings.js";
export type { SolveFileOptions };

const SPLITTING: Shape = {
  jobs: wholeNumber(1, MAX_JOBS),
  redis: TEXT,
  redisTimeout: z.number({ error: "must be a number of seconds" }),
  cubeConflicts: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  hedge: SWITCH,
  cubes: TEXT,
  checkpoint: TEXT,
  checkJobs: wholeNumber(1, MAX_JOBS),
  onCubes: CALLBACK,
};

/** The main entry's `Solver`, but once its calls have been long, its checker moves to a second thread. */
export class Solver extends PortableSolver {
  /** @internal */
  static override readonly startKernelThread = startKernelThread;
}

/** Reads a DIMACS file as one flat array of clauses. */
export async function readDimacs(path: string, options: DimacsOptions = {}): Promise<Dimacs<Int32Array>> {
  requirePaths(path);
  validate(options, DIMACS);
  return flatDimacs(await readFormula(path, options));
}

/** Solves a DIMACS file, as `qedsat solve` does. */
export async function solveFile(path: string, options: SolveFileOptions = {}): Promise<Result> {
  requirePaths(path);
  validate(options, SEARCH, SEARCH_LIMITS, DIMACS, PROOF, SPLITTING, { proofPath: TEXT });
  const deadline = new Deadline(options.timeLimit, options.signal);
  try {
    const { value: answer } = await answerFile(path, fileSettings(options, deadline.signal)).next();
    return toResult(answer, deadline);
  } finally {
    deadline.release();
  }
}

interface CheckFileOptions extends CheckOptions, DimacsOptions {
  /** How many threads share all the work. By default there are up to four, but one finds the hints for DRAT. */
  readonly jobs?: number | undefined;
}

/** Checks a DRAT or LRAT file against a DIMACS file, as `qedsat check` does. */
export async function checkProofFile(
  formulaPath: string,
  proofPath: string,
  options: CheckFileOptions = {},
): Promise<Verdict> {
  requirePaths(formulaPath, proofPath);
  validate(options, CHECK, DIMACS, { jobs: SPLITTING.jobs });
  const deadline = new Deadline(options.timeLimit, options.signal);
  const { signal } = deadline;
  const settings = { ...checkSettings(options), jobs: options.jobs };
  let parts = {};
  const keepParts = async (extracts: Extracts): Promise<void> => {
    parts = await extracted(extracts, options, signal);
  };
  try {
    await refuseSwapped(formulaPath, proofPath, signal);
    const formula = await readFormula(formulaPath, { ...options, signal });
    const onVerified = settings.wantsExtracts ? keepParts : undefined;
    return { ...(await checkProofAt(formula, proofPath, { ...settings, signal, onVerified })), ...parts };
  } catch (error) {
    return unknownIfStopped(error, signal);
  } finally {
    deadline.release();
  }
}

function requirePaths(...paths: unknown[]): void {
  for (const path of paths) {
    if (typeof path !== "string") throw new ArgumentError(`a path must be a string, not ${shown(path)}`);
  }
}
