// One thread's part in undoing a DRAT proof, after Lammich's gratgen. Each thread has all live clauses and undoes every
// step, but a marked lemma gets its hints only from the first thread to claim it. One that is marked late, behind the
// others, is left to the thread that marked it. So none is missed.
//
// RAT candidates are the clauses that later lemmas have marked. So a RAT check waits until all threads are past it.

import type { Elaboration } from "../elaboration.js";
import { STEPS_BETWEEN_PAUSES, STEPS_PER_CHECK } from "../elaboration.js";
import { JUSTIFIED } from "../elaborator/justify.js";
import type { Board } from "./board.js";

/** LRAT steps, latest first, in runs that each have a rank in the whole proof. */
export interface RankedSteps {
  readonly words: Int32Array<ArrayBuffer>;
  /** For each run: its rank, and where it ends. */
  readonly runs: number[];
  /** No run that the thread makes later has a higher rank. */
  readonly nextRank: number;
}

/** The units that need a lemma rank just above it. Those that need only the formula rank below all lemmas. */
const rankOfLemma = (index: number): number => 2 * index;
const LOWEST_RANK = -1;
export const FINISHED = Number.NEGATIVE_INFINITY;

export class SharedPass {
  stepsLeft: number;
  private runs: number[] = [];
  /** The lemma that has been removed, and waits for its RAT check. */
  private waiting = 0;

  /** `history` has the steps that the elaboration has taken. `latestId` is the highest that any thread has used. */
  constructor(
    private readonly elaboration: Elaboration,
    private readonly board: Board,
    private readonly history: Int32Array,
    private readonly allowsRat: boolean,
    latestId: number,
  ) {
    this.stepsLeft = history.length;
    elaboration.elaborator.turnAround(latestId + board.thread, board.threads);
    this.endRun(rankOfLemma(history.length));
    board.moveTo(history.length);
  }

  /** Undoes some steps. If a lemma is invalid, it abandons the board. */
  advance(): RankedSteps {
    this.undoSome();
    const isFinished = this.stepsLeft === 0;
    if (isFinished) {
      this.elaboration.elaborator.finish();
      this.endRun(LOWEST_RANK);
    }
    this.board.moveTo(this.stepsLeft);
    const { runs } = this;
    this.runs = [];
    const nextRank = isFinished ? FINISHED : rankOfLemma(this.stepsLeft - 1) + 1;
    return { words: this.elaboration.takeSteps().slice(), runs, nextRank };
  }

  private undoSome(): void {
    const { elaboration, board, history } = this;
    const { elaborator } = elaboration;
    for (let effort = 0; effort < STEPS_BETWEEN_PAUSES && this.stepsLeft > 0; effort++, this.stepsLeft--) {
      const id = history[this.stepsLeft - 1];
      if (id < 0) {
        elaboration.add(-id);
        if (board.isMarked(-id)) elaborator.mark(-id);
      } else if (id === this.waiting) {
        if (!this.checkRat(id)) return;
      } else {
        const isMarked = elaborator.remove(id) || board.isMarked(id);
        this.endRun(rankOfLemma(this.stepsLeft - 1) + 1);
        if (!isMarked || !board.claim(id)) continue;
        effort += STEPS_PER_CHECK;
        board.moveTo(this.stepsLeft);
        const isRup = !elaborator.expectsRat() && this.check(id, false);
        if (!isRup && !this.checkRat(id)) return;
      }
    }
  }

  private checkRat(id: number): boolean {
    this.waiting = id;
    if (!this.board.awaitOthers(this.stepsLeft - 1)) return false;
    const isValid = this.check(id, this.allowsRat);
    if (!isValid) this.board.abandon();
    return isValid;
  }

  private check(id: number, allowsRat: boolean): boolean {
    const { elaboration, board } = this;
    for (let marked = board.takeMark(); marked !== 0; marked = board.takeMark())
      elaboration.elaborator.mark(marked);
    const isValid = elaboration.justify(id, allowsRat) === JUSTIFIED;
    this.endRun(rankOfLemma(this.stepsLeft - 1));
    return isValid;
  }

  /** Ranks the steps that have just been made, if any, and puts their marks on the board. */
  private endRun(rank: number): void {
    const { runs, board } = this;
    const { elaborator } = this.elaboration;
    const end = elaborator.stepWords();
    if (end === (runs.length > 0 ? runs[runs.length - 1] : 0)) return;
    runs.push(rank, end);
    for (let id = elaborator.takeMark(); id !== 0; id = elaborator.takeMark()) board.mark(id);
  }
}
