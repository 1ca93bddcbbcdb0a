// The ways a command is told to stop early.

import { Deadline } from "../api/node/command.js";

export { TIME_LIMIT } from "../api/node/command.js";

/** Dying of one of these would leave temporary files and other programs behind. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

export interface Stopper {
  /** Its reason is TIME_LIMIT or the name of a signal. */
  readonly signal: AbortSignal;
  /** From here on, signals end the process as they usually do. */
  release(): void;
}

/** The time limit counts from the start of the process. */
export function listenForStop(limitSeconds = Number.POSITIVE_INFINITY): Stopper {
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
