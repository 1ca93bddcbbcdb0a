// The settings for solving a file, from the options of `solveFile` or the flags of the command.

import { ArgumentError } from "../../base/errors.js";
import type { FileSettings } from "../../files/solve-file.js";
import { formatOfPath } from "../../io/node/output-path.js";
import type { CubeProgress } from "../../parallel/settings.js";
import { checkSplitting } from "../../parallel/settings.js";
import { callSettings, encodingOf, solveSettings, throttled } from "../settings.js";
import type { DimacsOptions, SolveOptions } from "../types.js";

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

export function fileSettings(given: SolveFileOptions, signal: AbortSignal): FileSettings {
  const {
    proofPath: path,
    strict,
    relaxed,
    onWarning,
    jobs,
    redis,
    redisTimeout,
    cubeConflicts,
    hedge,
  } = given;
  const settings = {
    ...solveSettings(given),
    ...callSettings(given, signal),
    signal,
    strict,
    relaxed,
    onWarning,
  };
  checkSplitting(given);
  if (path === undefined && given.proof) throw new ArgumentError("proof has no effect without proofPath");
  const proofFile =
    path === undefined
      ? undefined
      : { path, format: given.proof ?? formatOfPath(path), encoding: encodingOf(given) };
  return {
    ...settings,
    proofFile,
    jobs,
    redis,
    redisTimeout,
    cubeConflicts,
    hedge,
    onCubes: throttled(given.onCubes),
  };
}
