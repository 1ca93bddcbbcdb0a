// `qedsat/node`: the library's functions for files, which may be compressed with gzip, xz, lzma or bzip2.

import * as z from "zod/mini";
import { Deadline, TIME_LIMIT } from "../../base/deadline.js";
import { ArgumentError } from "../../base/errors.js";
import { isAbort } from "../../base/task.js";
import { ABORTED } from "../../certify/answer.js";
import { statisticsOf } from "../../certify/statistics.js";
import { checkProofAt } from "../../files/check-file.js";
import { readFormula } from "../../files/formula-file.js";
import { solveInto } from "../../files/solve-file.js";
import { checkOutputPath, formatOfPath } from "../../io/node/output-path.js";
import type { CubeProgress } from "../../parallel/settings.js";
import { checkSplitting, MAX_JOBS } from "../../parallel/settings.js";
import { wholeNumber } from "../../solver/host/schema.js";
import { toResult } from "../call.js";
import { checkSettings, extracted } from "../check-settings.js";
import { flatDimacs } from "../dimacs.js";
import { throttled } from "../limit.js";
import type { Shape } from "../options.js";
import {
  CALLBACK,
  CHECK,
  DIMACS,
  encodingOf,
  PROOF,
  runSettings,
  SEARCH,
  SEARCH_LIMITS,
  SWITCH,
  TEXT,
  validate,
} from "../options.js";
import { shown } from "../shown.js";
import type {
  CheckOptions,
  Dimacs,
  DimacsOptions,
  Limits,
  Result,
  SolveOptions,
  StopReason,
  Verdict,
} from "../types.js";

export { FileError } from "../../base/errors.js";
export type { CubeProgress };

const SPLITTING: Shape = {
  jobs: wholeNumber(1, MAX_JOBS),
  redis: TEXT,
  redisTimeout: z.number({ error: "must be a number of seconds" }),
  cubeConflicts: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  hedge: SWITCH,
  onCubes: CALLBACK,
};

export type SolveFileOptions = Omit<SolveOptions, "assumptions" | "clauseCore"> &
  DimacsOptions & {
    /** Where the proof is written as it is made. Unless `proof` says otherwise, it is LRAT if named *.lrat, and else DRAT. */
    readonly proofPath?: string | undefined;
    /** With more than one, the formula is split into cubes for so many threads. */
    readonly jobs?: number | undefined;
    /** The URL of a Redis. The formula is split into cubes for the workers there. */
    readonly redis?: string | undefined;
    /** The longest outage of Redis to ride out, in seconds. */
    readonly redisTimeout?: number | undefined;
    /** The conflicts after which a cube is split. */
    readonly cubeConflicts?: number | undefined;
    /** With false, no worker stays on the whole formula while splitting makes no headway. */
    readonly hedge?: boolean | undefined;
    /** Called about every 100 ms of a run that is split. */
    readonly onCubes?: ((progress: CubeProgress) => void) | undefined;
  };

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
  const { proofPath, conflictLimit, strict, relaxed, onWarning } = options;
  const { jobs, redis, redisTimeout, cubeConflicts, hedge, onCubes } = options;
  const splitting = {
    jobs,
    redis,
    redisTimeout,
    cubeConflicts,
    hedge,
    onCubes: throttled(onCubes),
    onWarning,
  };
  const settings = { ...runSettings(options), ...splitting };
  checkSplitting(settings);
  if (proofPath !== undefined) await checkOutputPath(proofPath, "proof", [path]);
  else if (options.proof) throw new ArgumentError("proof has no effect without proofPath");
  const format = options.proof ?? formatOfPath(proofPath ?? "");
  const proof =
    proofPath === undefined ? undefined : { path: proofPath, format, encoding: encodingOf(options) };
  return withinLimits(
    options,
    async (signal) => {
      const formula = await readFormula(path, { strict, relaxed, onWarning, signal });
      const onProgress = throttled(options.onProgress);
      const answer = await solveInto(formula, { ...settings, proof, conflictLimit, signal, onProgress });
      return toResult(answer, stopReason(signal));
    },
    (reason) => toResult({ ...ABORTED, engine: settings.engine, statistics: statisticsOf() }, reason),
  );
}

/** Checks a DRAT or LRAT file against a DIMACS file, as `qedsat check` does. */
export async function checkProofFile(
  formulaPath: string,
  proofPath: string,
  options: CheckOptions & DimacsOptions = {},
): Promise<Verdict> {
  requirePaths(formulaPath, proofPath);
  validate(options, CHECK, DIMACS);
  const { strict, relaxed, onWarning } = options;
  const settings = checkSettings(options);
  return withinLimits<Verdict>(
    options,
    async (signal) => {
      const formula = await readFormula(formulaPath, { strict, relaxed, onWarning, signal });
      let parts = {};
      const verdict = await checkProofAt(formula, proofPath, {
        ...settings,
        signal,
        onVerified: settings.wantsExtracts
          ? async (extracts) => {
              parts = await extracted(extracts, options, signal);
            }
          : undefined,
      });
      return { ...verdict, ...parts };
    },
    (reason) => ({ status: "unknown", reason }),
  );
}

function requirePaths(...paths: unknown[]): void {
  for (const path of paths) {
    if (typeof path !== "string") throw new ArgumentError(`a path must be a string, not ${shown(path)}`);
  }
}

const stopReason = (signal: AbortSignal): StopReason =>
  signal.reason === TIME_LIMIT ? TIME_LIMIT : "aborted";

async function withinLimits<Value>(
  { timeLimit, signal: outer }: Limits,
  work: (signal: AbortSignal) => Promise<Value>,
  stopped: (reason: StopReason) => Value,
): Promise<Value> {
  const deadline = new Deadline(timeLimit, outer);
  try {
    return await work(deadline.signal);
  } catch (error) {
    if (!isAbort(error, deadline.signal)) throw error;
    return stopped(stopReason(deadline.signal));
  } finally {
    deadline.release();
  }
}
