// Long work is written as a generator that yields every few milliseconds. Whoever drives it
// decides what happens in the pauses: timers, signals, output, or nothing at all.

import { eventLoopTurn } from "./turn.js";

export type Task<Result> = Generator<void, Result, void>;

/** What a task needs of an AbortSignal. */
export interface Stop {
  readonly aborted: boolean;
  readonly reason: unknown;
}

/** A turn of the event loop at every pause would cost too much. */
const MILLISECONDS_BETWEEN_TURNS = 5;

/** Shared by all tasks, so that a chain of short ones lets the event loop turn as well. */
let lastTurn = 0;

/** An abort is thrown into the task, which may still tidy up and return. */
function resume<Result>(task: Task<Result>, stop: Stop | undefined): IteratorResult<void, Result> {
  return stop?.aborted ? task.throw(stop.reason) : task.next();
}

export function runToEnd<Result>(task: Task<Result>, stop?: Stop): Result {
  for (let step = task.next(); ; step = resume(task, stop)) if (step.done) return step.value;
}

/** `turn` waits for the event loop, and may also wait for a reader who lags. */
export async function runInTurns<Result>(
  task: Task<Result>,
  stop: Stop | undefined,
  turn = eventLoopTurn,
): Promise<Result> {
  for (let step = task.next(); ; step = resume(task, stop)) {
    if (step.done) return step.value;
    if (isTurnDue()) await takeTurn(turn);
  }
}

export const isTurnDue = (): boolean => performance.now() - lastTurn >= MILLISECONDS_BETWEEN_TURNS;

export async function takeTurn(turn = eventLoopTurn): Promise<void> {
  await turn();
  lastTurn = performance.now();
}

export function isAbort(error: unknown, stop: Stop | undefined): boolean {
  return stop?.aborted === true && error === stop.reason;
}

/** For `catch`: throws anything but an abort again. */
export const unlessAborted =
  (stop: Stop) =>
  (error: unknown): undefined => {
    if (!isAbort(error, stop)) throw error;
  };
