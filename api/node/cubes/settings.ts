// How a run is shared out. This is all that an ordinary run loads of cube and conquer.

import { OptionError } from "../../../solver/host/schema.js";

export const CUBE_CONFLICTS = 1000;
export const MAX_JOBS = 1024;

export interface CubeProgress {
  /** Cubes that are neither refuted nor split. */
  readonly open: number;
  readonly closed: number;
  /** The closed cubes' share of the search space, from 0 to 1. They differ in hardness, so it is no forecast. */
  readonly share: number;
  /** Those that are alive. */
  readonly workers: number;
}

export interface Splitting {
  readonly jobs?: number | undefined;
  readonly redis?: string | undefined;
  readonly cubeConflicts?: number | undefined;
  readonly hedge?: boolean | undefined;
  readonly onCubes?: ((progress: () => CubeProgress) => void) | undefined;
  /** Told of each worker that is refused. */
  readonly onWarning?: ((text: string) => void) | undefined;
}

export const isSplit = ({ jobs = 1, redis }: Splitting): boolean => jobs > 1 || redis !== undefined;

export function checkSplitting(settings: Splitting & { readonly audit?: boolean | undefined }): void {
  const { jobs, redis, cubeConflicts, hedge, audit } = settings;
  if (jobs !== undefined && redis !== undefined)
    throw new OptionError("jobs", "is for the workers to set, in a run with", { option: "redis", values: [] });
  const refinement = cubeConflicts !== undefined ? "cubeConflicts" : hedge === false ? "hedge" : undefined;
  if (refinement && jobs === undefined && redis === undefined)
    throw new OptionError(refinement, "has no effect without", { option: "jobs", values: [] });
  if (audit && isSplit(settings)) throw new OptionError("audit", "cannot watch a run with workers");
}
