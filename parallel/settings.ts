// The settings of cube and conquer. A run that is not split loads no other file of this folder.

import type { SolveSettings } from "../certify/settings.js";
import { OptionError } from "../solver/host/schema.js";

/** Small budgets need fewer conflicts in total, but each cube costs a round trip, which is slower over Redis. */
export const CUBE_CONFLICTS = { threads: 500, redis: 4000 };
export const MAX_JOBS = 1024;
/** In seconds. */
export const REDIS_TIMEOUT = 20;
const MAX_REDIS_TIMEOUT = 86_400;

export interface CubeProgress {
  /** Cubes that are neither refuted nor split. */
  readonly open: number;
  readonly closed: number;
  /** The closed cubes' share of the search space, from 0 to 1. They differ in hardness, so it is no forecast. */
  readonly share: number;
  /** How many workers are alive. */
  readonly workers: number;
}

export type SplitOptions = {
  /** With more than one, the formula is split into cubes for so many threads. */
  readonly jobs?: number | undefined;
  /** The URL of a Redis. The formula is split into cubes for the workers there. */
  readonly redis?: string | undefined;
  /** The longest outage of Redis to ride out, in seconds. */
  readonly redisTimeout?: number | undefined;
  /** The conflicts after which a cube is split. */
  readonly cubeConflicts?: number | undefined;
  /** With false, no worker stays on the whole formula while splitting makes little progress. */
  readonly hedge?: boolean | undefined;
};

export interface SplitSettings extends SolveSettings, SplitOptions {
  readonly signal: AbortSignal;
  readonly onCubes?: ((progress: () => CubeProgress) => void) | undefined;
  /** Told of each worker that is refused. */
  readonly onWarning?: ((text: string) => void) | undefined;
}

export const isSplit = ({ jobs = 1, redis }: SplitOptions): boolean => jobs > 1 || redis !== undefined;

/** Refuses settings that do not go together. */
export function checkSplitting(settings: SplitOptions & { readonly audit?: boolean | undefined }): void {
  const { jobs, redis, redisTimeout, cubeConflicts, hedge, audit } = settings;
  const refuse = (option: string, problem: string, other: string): never => {
    throw new OptionError(option, problem, { option: other, values: [] });
  };
  if (redis === undefined) {
    if (redisTimeout !== undefined) refuse("redisTimeout", "has no effect without", "redis");
    if (jobs === undefined && cubeConflicts !== undefined)
      refuse("cubeConflicts", "has no effect without", "jobs");
    if (jobs === undefined && hedge === false) refuse("hedge", "cannot be switched off without", "jobs");
  } else if (jobs !== undefined) refuse("jobs", "is for each worker to set, in a run with", "redis");
  if (redisTimeout !== undefined && !(redisTimeout >= 1 && redisTimeout <= MAX_REDIS_TIMEOUT))
    throw new OptionError("redisTimeout", `must be from 1 to ${MAX_REDIS_TIMEOUT} seconds`);
  if (audit && isSplit(settings)) refuse("audit", "cannot go with", redis === undefined ? "jobs" : "redis");
}
