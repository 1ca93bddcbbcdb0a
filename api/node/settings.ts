// The settings for solving a file, from the options of `solveFile` or the flags of the command.

import { ArgumentError } from "../../base/errors.js";
import type { FileSettings } from "../../files/solve-file.js";
import { formatOfPath } from "../../io/node/output-path.js";
import type { CubeProgress, SplitOptions } from "../../parallel/settings.js";
import { checkSplitting } from "../../parallel/settings.js";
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
  // A checkpoint holds a proof, which a later run may be asked to write.
  const keepsProof = path !== undefined || checkpoint !== undefined;
  const search = { ...solveSettings(given, keepsProof), ...callSettings(given, signal) };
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
  const proofFile =
    path === undefined
      ? undefined
      : { path, format: given.proof ?? formatOfPath(path), encoding: encodingOf(given) };
  return { ...search, ...splitting, strict, relaxed, onWarning, proofFile, signal };
}
