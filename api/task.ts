// Long work is written as a generator that yields every few milliseconds. Whoever drives it
// decides what happens in the pauses: timers, signals, output, or nothing at all.

export type Task<Result> = Generator<void, Result, void>;

/** A turn of the event loop costs little, but not so little as to take one at every pause. */
const MILLISECONDS_BETWEEN_TURNS = 10;

export function runToEnd<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** An abort is thrown into the task, which may still tidy up and return. `turn` waits for the event loop. */
export async function runInTurns<Result>(
  task: Task<Result>,
  turn: () => Promise<void>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  let lastTurn = performance.now();
  for (let step = task.next(); ; step = signal?.aborted ? task.throw(signal.reason) : task.next()) {
    if (step.done) return step.value;
    if (performance.now() - lastTurn < MILLISECONDS_BETWEEN_TURNS) continue;
    await turn();
    lastTurn = performance.now();
  }
}

export function isAbort(error: unknown, signal: AbortSignal | undefined): boolean {
  return signal?.aborted === true && error === signal.reason;
}
