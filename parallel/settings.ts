// The settings of cube and conquer. A run that is not split loads no other file of this folder.

import type { OptionsOf } from "../base/options.js";
import { callback, OptionError, rule, SWITCH, TEXT, wholeNumber } from "../base/options.js";
import type { CallSettings, RunSettings } from "../solver/run/settings.js";
import type { Checkpoint } from "./checkpoint/folder.js";

/**
 * Small budgets need fewer conflicts in total, but each cube costs a round trip, which is slower over Redis. A user's
 * cubes are meant to be solved as they are.
 */
export const CUBE_CONFLICTS = { threads: 500, redis: 4000, given: 10_000 };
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
  /** How many of them search the whole formula and share clauses. */
  readonly sharing: number;
  /** With the user's cubes: how many are refuted, of how many. */
  readonly given?: { readonly done: number; readonly total: number };
  /** Absent until there is a basis for it. It assumes that the cubes to come are like those done. */
  readonly estimatedSecondsLeft?: number;
  /** The size of the proof so far. It has no bytes unless it is written, and they count before compression. */
  readonly lemmas: number;
  readonly proofBytes: number;
  /** For how many seconds the oldest unchecked steps have waited. */
  readonly checkingLag: number;
}

export const SPLIT = {
  /** With more than one, the formula is split into cubes for so many threads. */
  jobs: wholeNumber(1, MAX_JOBS),
  /** The URL of a Redis. The formula is split into cubes for the workers there. */
  redis: TEXT,
  /** The longest outage of Redis to ride out, in seconds. */
  redisTimeout: rule<number>("a number of seconds", Number.isFinite),
  /** The conflicts after which a cube is split. */
  cubeConflicts: wholeNumber(0, Number.MAX_SAFE_INTEGER),
  /** With false, no worker stays on the whole formula while splitting makes little progress. */
  hedge: SWITCH,
  /** A file of `a` lines, or iCNF: the cubes to solve the formula by. */
  cubes: TEXT,
  /** A folder that keeps what has been proved, so that the same call goes on from there. */
  checkpoint: TEXT,
  /** How many threads check the workers' steps. */
  checkJobs: wholeNumber(1, MAX_JOBS),
  /** Called about every 100 ms of a run that is split. */
  onCubes: callback<CubeProgress>(),
};
type SplitOptions = Omit<OptionsOf<typeof SPLIT>, "onCubes">;

export interface SplitSettings extends RunSettings, CallSettings, SplitOptions {
  readonly check: boolean;
  readonly signal: AbortSignal;
  /** What `cubes` and `checkpoint` name. Each cube is closed by 0. */
  readonly givenCubes?: Int32Array | undefined;
  readonly openCheckpoint?: Checkpoint | undefined;
  /** Awaited once the checkpoint has been accepted and the pool is open. No step is written before it settles. */
  readonly onStart?: (() => Promise<void>) | undefined;
  readonly onCubes?: ((progress: () => CubeProgress) => void) | undefined;
  /** Told of each worker that is refused. */
  readonly onWarning?: ((text: string) => void) | undefined;
}

export const hasCubes = ({ jobs = 1, redis, cubes }: SplitOptions): boolean =>
  jobs > 1 || redis !== undefined || cubes !== undefined;

/** A single run with a checkpoint has a coordinator too, and one worker that stays on the whole formula. */
export const isSplit = (options: SplitOptions): boolean =>
  hasCubes(options) || options.checkpoint !== undefined;

export const cubeConflictsOf = ({ cubeConflicts, redis, givenCubes }: SplitSettings): number =>
  cubeConflicts ?? CUBE_CONFLICTS[givenCubes ? "given" : redis === undefined ? "threads" : "redis"];

/** Refuses settings that do not go together. */
export function checkSplitting(settings: SplitOptions & { readonly audit?: boolean | undefined }): void {
  const { jobs, redis, redisTimeout, cubeConflicts, hedge, cubes, checkJobs, audit } = settings;
  const refuse = (option: string, problem: string, other: string): never => {
    throw new OptionError(option, problem, { option: other });
  };
  if (redis === undefined) {
    if (redisTimeout !== undefined) refuse("redisTimeout", "has no effect without", "redis");
    if (jobs === undefined && cubes === undefined && cubeConflicts !== undefined)
      refuse("cubeConflicts", "has no effect without", "jobs");
    if (jobs === undefined && cubes === undefined && hedge === false)
      refuse("hedge", "cannot be switched off without", "jobs");
  } else if (jobs !== undefined) refuse("jobs", "is for each worker to set, in a run with", "redis");
  if (redisTimeout !== undefined && !(redisTimeout >= 1 && redisTimeout <= MAX_REDIS_TIMEOUT))
    throw new OptionError("redisTimeout", `must be from 1 to ${MAX_REDIS_TIMEOUT} seconds`);
  if (checkJobs !== undefined && jobs === undefined && !isSplit(settings))
    refuse("checkJobs", "has no effect without", "jobs");
  const splitter =
    (["redis", "cubes", "checkpoint"] as const).find((name) => settings[name] !== undefined) ?? "jobs";
  if (audit && isSplit(settings)) refuse("audit", "cannot go with", splitter);
}
