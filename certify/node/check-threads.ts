// Gives a check the threads that are worth starting for its size.

import { availableParallelism } from "node:os";
import type { CheckThreads } from "../check.js";
import { ElaboratorThreads } from "./elaborator-threads.js";
import { KernelTeam } from "./kernel-team.js";

/** Each thread holds all live clauses, and one thread reads for all. So more bring little, unless they are asked for. */
const MAX_DEFAULT_JOBS = 4;
// Below these sizes of a proof, a thread would start too late to help.
const MIN_LRAT_BYTES = 1 << 23;
const MIN_DRAT_BYTES = 1 << 19;

export interface ThreadSettings {
  /** With this, all of them start whatever the size. */
  readonly jobs?: number | undefined;
  /** Otherwise the threads' timing decides which DRAT lemmas are checked, and so whether an invalid one is met. */
  readonly everyStep?: boolean | undefined;
  /** Threads make the hints for a DRAT proof differ from run to run, which a file that is written should not. */
  readonly wantsExtracts?: boolean | undefined;
}

/** `proofBytes` is Infinity where it is unknown. `folder` holds the threads' entries. */
export function checkThreads(
  { jobs, everyStep = false, wantsExtracts }: ThreadSettings,
  proofBytes: number,
  folder = ".",
): CheckThreads {
  const helpers = (jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS)) - 1;
  function start<Threads>(isWorthIt: boolean, create: () => Threads): Threads | undefined {
    try {
      return helpers > 0 && (isWorthIt || jobs !== undefined) ? create() : undefined;
    } catch {
      // The check needs no helper.
      return undefined;
    }
  }
  return {
    kernels: (formula, lratBytes = proofBytes) =>
      start(lratBytes >= MIN_LRAT_BYTES, () => new KernelTeam(formula, helpers, `${folder}/team-worker.js`)),
    elaborators: () =>
      start(
        proofBytes >= MIN_DRAT_BYTES && everyStep && !wantsExtracts,
        () => new ElaboratorThreads(helpers, `${folder}/elaborator-worker.js`),
      ),
  };
}
