// Both ends of a shared elaboration: the thread that has read the proof, and a helper.

import type { Task } from "../../../base/task.js";
import type { Formula } from "../../../proof/formula.js";
import type { Kernels, SealedFormula } from "../../kernel/index.js";
import { InputClauses } from "../../trim/input-clauses.js";
import type { ListLogContents } from "../../trim/list-log.js";
import { ListLog } from "../../trim/list-log.js";
import type { StepBuffer } from "../../trim/step-buffer.js";
import { Elaboration } from "../elaboration.js";
import type { StepSettings } from "../step-check.js";
import type { BoardMemory } from "./board.js";
import { Board, newBoardMemory } from "./board.js";
import { StepMerger } from "./merge.js";
import type { RankedSteps } from "./pass.js";
import { SharedPass } from "./pass.js";

/** All that a helper needs. Its large arrays are shared. */
export interface HelperTask {
  readonly formula: Formula;
  readonly settings: Pick<StepSettings, "engine" | "everyStep" | "rupOnly">;
  readonly lemmas: ListLogContents;
  readonly history: Int32Array;
  readonly latestId: number;
  readonly board: BoardMemory;
}

/** Each starts threads, or leaves the work to this one. */
export interface CheckThreads {
  /** `lratBytes` is about the size of the steps, if they are not those of the file. */
  kernels(formula: SealedFormula, lratBytes?: number): Kernels | undefined;
  elaborators(): Helpers | undefined;
}

/** Threads that call `help`. They are numbered from 1. */
export interface Helpers {
  readonly count: number;
  start(task: HelperTask, onSteps: (thread: number, steps: RankedSteps) => void): void;
  /** Hands on their steps so far, and may first wait a moment for some. Returns false if a thread has failed. */
  poll(waits: boolean): boolean;
  close(): void;
}

/**
 * Fills the buffer, and tells how many steps are left before each pause. Returns false if a lemma was invalid or a helper
 * failed. Which lemmas are marked depends on the threads' timing, so that is no reason to refuse the proof.
 */
export function* undoWith(
  helpers: Helpers,
  elaboration: Elaboration,
  buffer: StepBuffer,
  { formula, settings, history }: Pick<HelperTask, "formula" | "settings" | "history">,
  onPause: (stepsLeft: number) => void,
): Task<boolean> {
  const threads = helpers.count + 1;
  const latestId = elaboration.elaborator.latestId();
  const memory = newBoardMemory(threads, latestId);
  const board = new Board(memory, 0);
  const merger = new StepMerger(buffer, threads);
  const pass = new SharedPass(elaboration, board, history, !settings.rupOnly, latestId);
  const task = { formula, settings, history, latestId, lemmas: elaboration.lemmas.contents(), board: memory };
  helpers.start(task, (thread, steps) => merger.add(thread, steps));
  while (!merger.isFinished) {
    if (pass.stepsLeft > 0) merger.add(0, pass.advance());
    if (!helpers.poll(pass.stepsLeft === 0) || board.isAbandoned) return false;
    yield onPause(pass.stepsLeft);
  }
  return true;
}

/** A helper starts from the clauses that are live before the last step, which may be the one with the conflict. */
export function* help(task: HelperTask, thread: number): Generator<RankedSteps, void, void> {
  const { formula, settings } = task;
  const history = task.history.subarray(0, -1);
  const elaboration = new Elaboration(formula, new InputClauses(formula), ListLog.of(task.lemmas), settings);
  const isLive = new Uint8Array(task.latestId + 1).fill(1, 1, formula.clauseCount + 1);
  for (let index = 0; index < history.length; index++)
    isLive[Math.abs(history[index])] = Number(history[index] > 0);
  for (let id = 1; id < isLive.length; id++) if (isLive[id] === 1) elaboration.add(id);

  const board = new Board(task.board, thread);
  const pass = new SharedPass(elaboration, board, history, !settings.rupOnly, task.latestId);
  do yield pass.advance();
  while (pass.stepsLeft > 0 && !board.isAbandoned);
}
