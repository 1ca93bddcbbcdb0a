// A series of calls that answers one question of the user's, under one limit of conflicts.

import type { Task } from "../base/task.js";
import type { Evidence, SealedFormula } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";

/** An incremental solver. */
export interface Oracle {
  /** Each formula must have grown out of the one before. */
  solve(formula: SealedFormula, call: CallSettings): Task<Answer>;
  /** What stands behind the last answer that was not "unknown". */
  readonly evidence: Evidence;
}

export class Series {
  conflictsLeft: number;
  /** That of the last call, if there was one. */
  lastAnswer: Answer | undefined;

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

  *solve(formula: SealedFormula, mostConflicts = Infinity, phases?: Int32Array): Task<Answer> {
    const limit = Math.min(mostConflicts, this.conflictsLeft);
    const call = { ...this.call, phases, conflictLimit: Number.isFinite(limit) ? limit : undefined };
    const answer = yield* this.oracle.solve(formula, call);
    this.conflictsLeft -= Math.max(0, answer.statistics.conflicts - this.conflicts);
    this.conflicts = answer.statistics.conflicts;
    this.lastAnswer = answer;
    if (answer.status === "unsat") this.lastRefutation = this.evidence;
    return answer;
  }
}
