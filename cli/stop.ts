// The ways a command is told to stop early.

import { Deadline, TIME_LIMIT } from "../base/deadline.js";

/** These are caught, so that temporary files are removed and child processes ended before the exit. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/**
 * The signal's reason is TIME_LIMIT or the name of a signal of the system. The time limit counts from the start of the
 * process. Once the work has settled, signals end the process as they usually do.
 */
export async function untilStopped<Result>(
  limitSeconds: number | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const stop = (reason: string): void => controller.abort(reason);
  const deadline = new Deadline((limitSeconds ?? Infinity) - performance.now() / 1000, controller.signal);
  for (const name of SIGNALS) process.on(name, stop);
  try {
    return await work(deadline.signal);
  } finally {
    deadline.release();
    for (const name of SIGNALS) process.off(name, stop);
  }
}

/** How an answer words the signal's reason. */
export const stopName = ({ reason }: AbortSignal): string =>
  reason === TIME_LIMIT ? TIME_LIMIT : "interrupted";
