// The settings for solving a file, from the options of `solveFile` or the flags of the command.

import type { FileSettings } from "./solve-file.js";
import { ArgumentError } from "../../base/errors.js";
import type { CubeProgress, SplitOptions } from "../../parallel/settings.js";
import { checkSplitting } from "../../parallel/settings.js";
import { DEFAULT_FORMAT, FORMATS, formatOfPath } from "../../proof/formats.js";
import { callSettings, encodingOf, solveSettings, throttled } from "../settings.js";
import type { DimacsOptions, SolveOptions } from "../types.js";

export type SolveFileOptions = Omit<SolveOptions, "assumptions" | "clauseCore" | "minimal" | "phases"> &
  DimacsOptions &
  SplitOptions & {
    /** Where the proof is written as it is made. Unless `proof` says otherwise, it is LRAT if named *.lrat, and else DRAT. */
    readonly proofPath?: string | undefined;
    /** Called about every 100 ms of a run that is split. */
    readonly onCubes?: ((progress: CubeProgress) => void) | undefined;
  };

export function fileSettings(given: SolveFileOptions, signal: AbortSignal): FileSettings {
  const { proofPath: path, strict, relaxed, onWarning } = given;
  const { jobs, redis, redisTimeout, cubeConflicts, hedge, cubes, checkpoint, checkJobs } = given;
  const proofFile = path === undefined ? undefined : proofFileAt(path, given);
  const search = { ...solveSettings(given, proofFile?.format), ...callSettings(given, signal) };
  const splitting = {
    jobs,
    redis,
    redisTimeout,
    cubeConflicts,
    hedge,
    cubes,
    checkpoint,
    checkJobs,
    onCubes: throttled(given.onCubes),
  };
  checkSplitting(given);
  if (path === undefined && given.proof) throw new ArgumentError("proof has no effect without proofPath");
  return { ...search, ...splitting, strict, relaxed, onWarning, proofFile, signal };
}

function proofFileAt(path: string, given: SolveFileOptions): NonNullable<FileSettings["proofFile"]> {
  const format = given.proof ?? formatOfPath(path) ?? DEFAULT_FORMAT;
  const { binary = path !== "-" || FORMATS[format].pipedAs === "binary" } = given;
  return { path, format, encoding: encodingOf({ binary }) };
}
