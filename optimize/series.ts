// A series of calls that answers one question of the user's, under one limit of conflicts.

import type { Task } from "../base/task.js";
import type { Evidence, SealedFormula } from "../checker/kernel/index.js";
import type { Answer, AnyAnswer } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";

/** An incremental solver. */
export interface Oracle {
  /** Each formula must have grown out of the one before. */
  solve(formula: SealedFormula, call: CallSettings): Task<Answer>;
  solve(formula: SealedFormula, call: CallSettings, wantsArray: boolean): Task<AnyAnswer>;
  /** What stands behind the last answer that was not "unknown". */
  readonly evidence: Evidence;
}

/** What a call costs beside the engine's ticks, and a model for each of its variables. */
const TICKS_PER_CALL = 3000;
const TICKS_PER_VARIABLE = 2;

export class Series {
  /** The work so far, by a measure that is the same in each run. */
  ticks = 0;
  /** What the last call has added. */
  lastEffort = { ticks: 0, conflicts: 0 };
  conflictsLeft: number;
  /** That of the last call, if there was one. */
  lastAnswer: AnyAnswer | undefined;

  /** What stood behind the last unsatisfiable answer. */
  lastRefutation: Evidence = new Int32Array(0);

  /** `conflicts` are those of the oracle so far. */
  constructor(
    private readonly oracle: Oracle,
    readonly call: CallSettings,
    private conflicts = 0,
  ) {
    this.conflictsLeft = call.conflictLimit ?? Infinity;
  }

  get evidence(): Evidence {
    return this.oracle.evidence;
  }

  solve(formula: SealedFormula, mostConflicts = Infinity, phases?: Int32Array): Task<Answer> {
    return this.ask(formula, mostConflicts, phases, true) as Task<Answer>;
  }

  /** Returns the failed assumptions, if so many conflicts are enough. */
  *refute(formula: SealedFormula, mostConflicts: number): Task<Int32Array | undefined> {
    const answer = yield* this.ask(formula, mostConflicts, undefined, false);
    // The oracle has caught a stop, so it must be thrown in again.
    if (answer.status === "unknown") yield;
    return answer.status === "unsat" ? answer.core : undefined;
  }

  private *ask(
    formula: SealedFormula,
    mostConflicts: number,
    phases: Int32Array | undefined,
    wantsArray: boolean,
  ): Task<AnyAnswer> {
    const limit = Math.min(mostConflicts, this.conflictsLeft);
    const call = { ...this.call, phases, conflictLimit: Number.isFinite(limit) ? limit : undefined };
    const answer = yield* this.oracle.solve(formula, call, wantsArray);
    const { ticks, conflicts } = answer.statistics;
    const overhead =
      TICKS_PER_CALL + (answer.status === "sat" ? TICKS_PER_VARIABLE * formula.maxVariable : 0);
    // An engine that is made anew counts from 0 again.
    this.lastEffort = {
      ticks: Math.max(0, ticks - (this.lastAnswer?.statistics.ticks ?? 0)) + overhead,
      conflicts: Math.max(0, conflicts - this.conflicts),
    };
    this.ticks += this.lastEffort.ticks;
    this.conflictsLeft -= this.lastEffort.conflicts;
    this.conflicts = conflicts;
    this.lastAnswer = answer;
    if (answer.status === "unsat") this.lastRefutation = this.evidence;
    return answer;
  }
}
