// The ways a command is told to stop early.

import { Deadline } from "../api/node/command.js";

/** These are caught, so that temporary files are removed and child processes ended before the exit. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

interface StopListener {
  /** Its reason is TIME_LIMIT or the name of a signal. */
  readonly signal: AbortSignal;
  /** From here on, signals end the process as they usually do. */
  release(): void;
}

/** The time limit counts from the start of the process. */
export function listenForStop(limitSeconds = Number.POSITIVE_INFINITY): StopListener {
  const controller = new AbortController();
  const stop = (reason: string): void => controller.abort(reason);
  const deadline = new Deadline(limitSeconds - performance.now() / 1000, controller.signal);
  for (const name of SIGNALS) process.on(name, stop);
  return {
    signal: deadline.signal,
    release() {
      deadline.release();
      for (const name of SIGNALS) process.off(name, stop);
    },
  };
}
