// What the runs of `linearity` must meet. Each function says how a run falls short, or returns undefined.

import type { TimedRun } from "../common/timed-run.js";
import { describeCrash } from "../common/timed-run.js";

export const SIZE_FACTOR = 10;
const MAX_TIME_FACTOR = 15;
export const REFUSAL_SECONDS = 5;
const REFUSAL_MEGABYTES = 1000;

export function faultOfGrowth(small: TimedRun, large: TimedRun, answer: RegExp): string | undefined {
  for (const run of [small, large]) {
    if (run.timedOut) return "out of time";
    if (!answer.test(run.stdout)) return describeCrash(run);
  }
  return large.seconds > MAX_TIME_FACTOR * small.seconds ? `the ratio is over ${MAX_TIME_FACTOR}` : undefined;
}

export function faultOfRefusal(run: TimedRun): string | undefined {
  if (run.timedOut) return "out of time";
  // `check` says "no verdict" with 2.
  if (![1, 2].includes(run.exitCode ?? 0) || !run.stderr.includes("qedsat: error: "))
    return describeCrash(run);
  if (run.seconds > REFUSAL_SECONDS) return `over ${REFUSAL_SECONDS} s`;
  if (run.peakMegabytes === undefined) return "its memory is unknown without GNU time";
  return run.peakMegabytes > REFUSAL_MEGABYTES ? `over ${REFUSAL_MEGABYTES} MB` : undefined;
}
