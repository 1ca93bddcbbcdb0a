// The ways a command is told to stop early.

import { MAX_TIMER_MILLISECONDS } from "../api/node/index.js";

export const TIME_LIMIT = "time limit";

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
  let timer: NodeJS.Timeout | undefined;
  function awaitLimit(): void {
    const remaining = 1000 * limitSeconds - performance.now();
    if (remaining <= 0) stop(TIME_LIMIT);
    else timer = setTimeout(awaitLimit, Math.min(remaining, MAX_TIMER_MILLISECONDS)).unref();
  }
  awaitLimit();
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return {
    signal: controller.signal,
    release() {
      clearTimeout(timer);
      process.off("SIGINT", stop).off("SIGTERM", stop);
    },
  };
}
