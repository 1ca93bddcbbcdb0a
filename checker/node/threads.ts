// Starts the threads that are worth it for a check. A check needs none, so one that cannot be started is done without.

import { availableParallelism } from "node:os";
import type { CheckThreads } from "../file/shared/helpers.js";
import { KernelTeam } from "../kernel/node/team.js";
import { KernelThread } from "../kernel/node/thread.js";
import type { StartThread } from "../live/live-check.js";
import { ElaboratorThreads } from "./elaborator-threads.js";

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

function startIf<Threads>(isWorthIt: boolean, start: () => Threads): Threads | undefined {
  try {
    return isWorthIt ? start() : undefined;
  } catch {
    return undefined;
  }
}

/** For the check of a running engine. */
export const startKernelThread: StartThread = () =>
  startIf(availableParallelism() > 1, () => new KernelThread());

/** For the check of a proof of so many bytes, which is Infinity where it is unknown. */
export function checkThreads(
  { jobs, everyStep = false, wantsExtracts }: ThreadSettings,
  proofBytes: number,
): CheckThreads {
  const helpers = (jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_JOBS)) - 1;
  const wants = (pays: boolean): boolean => helpers > 0 && (pays || jobs !== undefined);
  return {
    kernels: (formula, lratBytes = proofBytes) =>
      startIf(wants(lratBytes >= MIN_LRAT_BYTES), () => new KernelTeam(formula, helpers)),
    elaborators: () =>
      startIf(
        wants(proofBytes >= MIN_DRAT_BYTES && everyStep && !wantsExtracts),
        () => new ElaboratorThreads(helpers),
      ),
  };
}
