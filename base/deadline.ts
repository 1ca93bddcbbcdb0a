// A time limit as a signal.

import { MAX_TIMER_MILLISECONDS } from "./turn.js";

export const TIME_LIMIT = "time limit";

/** Its signal aborts with TIME_LIMIT when the time is up, or when `outer` does and for the same reason. */
export class Deadline {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  private readonly endsAt: number;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    seconds = Number.POSITIVE_INFINITY,
    private readonly outer?: AbortSignal | undefined,
  ) {
    this.endsAt = performance.now() + 1000 * seconds;
    if (outer?.aborted) this.followOuter();
    outer?.addEventListener("abort", this.followOuter);
    if (Number.isFinite(seconds)) this.awaitEnd();
  }

  release(): void {
    clearTimeout(this.timer);
    this.outer?.removeEventListener("abort", this.followOuter);
  }

  private readonly followOuter = (): void => this.controller.abort(this.outer?.reason);

  private awaitEnd(): void {
    const remaining = this.endsAt - performance.now();
    if (remaining <= 0) this.controller.abort(TIME_LIMIT);
    else this.timer = setTimeout(() => this.awaitEnd(), Math.min(remaining, MAX_TIMER_MILLISECONDS));
  }
}
