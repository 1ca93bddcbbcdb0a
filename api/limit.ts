// A call's signal and time limit as one. It goes by the clock, so it works without an event loop.

import { TIME_LIMIT } from "../base/deadline.js";
import type { Stop } from "../base/task.js";
import type { Limits, StopReason } from "./types.js";

const POLL_MILLISECONDS = 10;
const PROGRESS_MILLISECONDS = 100;

export class Limit implements Stop {
  reason: StopReason | undefined;
  private readonly signal: AbortSignal | undefined;
  private readonly endsAt: number;

  constructor({ signal, timeLimit = Number.POSITIVE_INFINITY }: Limits) {
    this.signal = signal;
    this.endsAt = performance.now() + 1000 * timeLimit;
  }

  get aborted(): boolean {
    this.reason ??= this.signal?.aborted
      ? "aborted"
      : performance.now() >= this.endsAt
        ? TIME_LIMIT
        : undefined;
    return this.reason !== undefined;
  }

  /** Waits for a stream, which may stall. Rejects with `reason` if the limit comes first. */
  bound<Value>(promise: Promise<Value>): Promise<Value> {
    if (!this.signal && this.endsAt === Number.POSITIVE_INFINITY) return promise;
    return new Promise((resolve, reject) => {
      const timer = setInterval(() => {
        if (!this.aborted) return;
        clearInterval(timer);
        reject(this.reason);
      }, POLL_MILLISECONDS);
      promise.then(resolve, reject).finally(() => clearInterval(timer));
    });
  }
}

/** Passes on a report of progress about every 100 ms. Only those are computed. */
export function throttled<Progress>(
  listener: ((progress: Progress) => void) | undefined,
): (progress: () => Progress) => void {
  let dueAt = performance.now() + PROGRESS_MILLISECONDS;
  return (progress) => {
    if (!listener || performance.now() < dueAt) return;
    dueAt = performance.now() + PROGRESS_MILLISECONDS;
    listener(progress());
  };
}
