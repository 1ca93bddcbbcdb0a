/** Settles once timers, signals and finished writes have had their turn. */
export function eventLoopTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** A timer set further ahead would fire at once. */
export const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;
