// `qedsat/node`: the library's functions for files, which may be compressed with gzip, xz, lzma or bzip2.

import { toResult } from "../../app/call.js";
import { verdictBy } from "../../app/check/library.js";
import { flatDimacs } from "../../app/dimacs.js";
import { checkProofFiles } from "../../app/node/check-file.js";
import { readFormula } from "../../app/node/formula-file.js";
import { optimumOfFile } from "../../app/node/optimize-file.js";
import type { OptimizeFileOptions, SolveFileOptions } from "../../app/node/settings.js";
import {
  CHECK_FILE,
  fileSettings,
  OPTIMIZE_FILE,
  SOLVE_FILE,
  threadedSettings,
} from "../../app/node/settings.js";
import { answerFile } from "../../app/node/solve-file.js";
import type { CheckOptions, DimacsOptions } from "../../app/options.js";
import { CHECK, DIMACS } from "../../app/options.js";
import type { Dimacs, Optimum, Result, Verdict } from "../../app/types.js";
import { Deadline } from "../../base/deadline.js";
import { ArgumentError } from "../../base/errors.js";
import type { OptionsOf } from "../../base/options.js";
import { validate } from "../../base/options.js";
import { shown } from "../../base/shown.js";
import { Solver as PortableSolver } from "../solver.js";

export { FileError } from "../../base/errors.js";
export type { CubeProgress } from "../../parallel/settings.js";
export type { OptimizeFileOptions, SolveFileOptions };

/** The main entry's `Solver`, but once its calls have been long, its checker moves to a second thread. */
export class Solver extends PortableSolver {
  /** @internal */
  static override readonly settingsOf = threadedSettings;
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
  validate(options, ...SOLVE_FILE);
  const deadline = new Deadline(options.timeLimit, options.signal);
  try {
    const answer = await answerFile(path, fileSettings(options, deadline.signal));
    return toResult(answer, deadline);
  } finally {
    deadline.release();
  }
}

/** Optimizes a WCNF or OPB file, as `qedsat optimize` does. */
export async function optimizeFile(path: string, options: OptimizeFileOptions = {}): Promise<Optimum> {
  requirePaths(path);
  validate(options, ...OPTIMIZE_FILE);
  const deadline = new Deadline(options.timeLimit, options.signal);
  return optimumOfFile(path, options, deadline.signal).finally(() => deadline.release());
}

/** Checks a proof file against a DIMACS file, as `qedsat check` does. */
export async function checkProofFile(
  formulaPath: string,
  proofPath: string,
  options: CheckOptions & DimacsOptions & OptionsOf<typeof CHECK_FILE> = {},
): Promise<Verdict> {
  requirePaths(formulaPath, proofPath);
  validate(options, CHECK, DIMACS, CHECK_FILE);
  const { jobs, strict, relaxed, onWarning } = options;
  return verdictBy(options, (settings, { signal }) =>
    checkProofFiles(
      formulaPath,
      proofPath,
      { strict, relaxed, onWarning, signal },
      { ...settings, jobs, signal },
    ),
  );
}

function requirePaths(...paths: unknown[]): void {
  for (const path of paths) {
    if (typeof path !== "string") throw new ArgumentError(`a path must be a string, not ${shown(path)}`);
  }
}
