// The ways a command is told to stop early.

import { Deadline } from "../api/node/index.js";

export { TIME_LIMIT } from "../api/node/index.js";

export interface Stopper {
  /** Its reason is TIME_LIMIT or the name of a signal. */
  readonly signal: AbortSignal;
  /** From here on, Ctrl-C and SIGTERM end the process as they usually do. */
  release(): void;
}

/** The time limit counts from the start of the process. */
export function listenForStop(limitSeconds = Number.POSITIVE_INFINITY): Stopper {
  const controller = new AbortController();
  const stop = (reason: string): void => controller.abort(reason);
  const deadline = new Deadline(limitSeconds - performance.now() / 1000, controller.signal);
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return {
    signal: deadline.signal,
    release() {
      deadline.release();
      process.off("SIGINT", stop).off("SIGTERM", stop);
    },
  };
}
