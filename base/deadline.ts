// The one time limit, joined with a caller's signal. `aborted` reads the clock, so it needs no event loop.
// `signal` is for work that waits; it starts a timer, so whoever reads it must call `release` afterwards.

import type { Stop } from "./task.js";
import { MAX_TIMER_MILLISECONDS } from "./turn.js";

export const TIME_LIMIT = "time limit";
const POLL_MILLISECONDS = 10;

export class Deadline implements Stop {
  /** TIME_LIMIT, or the reason of the outer signal. */
  reason: unknown;
  private readonly endsAt: number;
  private controller: AbortController | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    seconds = Number.POSITIVE_INFINITY,
    private readonly outer?: AbortSignal | undefined,
  ) {
    this.endsAt = performance.now() + 1000 * seconds;
  }

  get aborted(): boolean {
    if (this.reason === undefined && this.outer?.aborted) this.reason = this.outer.reason;
    if (this.reason === undefined && performance.now() >= this.endsAt) this.reason = TIME_LIMIT;
    return this.reason !== undefined;
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      this.outer?.addEventListener("abort", this.watch);
      this.watch();
    }
    return this.controller.signal;
  }

  release(): void {
    clearTimeout(this.timer);
    this.outer?.removeEventListener("abort", this.watch);
  }

  /** Waits for something that may stall. Rejects with `reason` if the deadline comes first. */
  bound<Value>(promise: Promise<Value>): Promise<Value> {
    if (!this.outer && this.endsAt === Number.POSITIVE_INFINITY) return promise;
    let poll: ReturnType<typeof setInterval>;
    return new Promise<Value>((resolve, reject) => {
      poll = setInterval(() => this.aborted && reject(this.reason), POLL_MILLISECONDS);
      promise.then(resolve, reject);
    }).finally(() => clearInterval(poll));
  }

  private readonly watch = (): void => {
    if (this.aborted) this.controller?.abort(this.reason);
    else if (Number.isFinite(this.endsAt))
      this.timer = setTimeout(this.watch, Math.min(this.endsAt - performance.now(), MAX_TIMER_MILLISECONDS));
  };
}
