// A series of calls that answers one question of the user's, under one limit of conflicts.

import { Session } from "../app/session.js";
import { LimitError } from "../base/errors.js";
import { IntList } from "../base/int-list.js";
import type { Task } from "../base/task.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { MAX_VARIABLE } from "../checker/kernel/readers/index.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";

export class Series {
  conflictsLeft: number;
  private readonly pending = new IntList();

  /** `conflicts` are those of the session so far. */
  constructor(
    readonly session: Session,
    private sealed: SealedFormula,
    readonly call: CallSettings,
    private conflicts = 0,
    private lastVariable = sealed.maxVariable,
  ) {
    this.conflictsLeft = call.conflictLimit ?? Number.POSITIVE_INFINITY;
  }

  /** On a copy of the clauses, which may gain clauses, and variables above `lastVariable`. It must be closed. */
  static apart(words: Int32Array, lastVariable: number, settings: SolveSettings, call: CallSettings): Series {
    const session = new Session({ ...settings, isIncremental: true });
    return new Series(session, SealedFormula.empty().with(words), call, 0, lastVariable);
  }

  newVariable(): number {
    if (this.lastVariable < MAX_VARIABLE) return ++this.lastVariable;
    throw new LimitError(`this call needs variables of its own, and there are none above ${MAX_VARIABLE}`);
  }

  add(...parts: (number | Iterable<number>)[]): void {
    for (const part of parts)
      for (const literal of typeof part === "number" ? [part] : part) this.pending.push(literal);
    this.pending.push(0);
  }

  get formula(): SealedFormula {
    if (this.pending.size > 0) this.sealed = this.sealed.with(this.pending.view());
    this.pending.size = 0;
    return this.sealed;
  }

  *solve(
    assumptions: readonly number[],
    mostConflicts = Number.POSITIVE_INFINITY,
    phases?: Int32Array,
  ): Task<Answer> {
    const limit = Math.min(mostConflicts, this.conflictsLeft);
    const call = { ...this.call, phases, conflictLimit: Number.isFinite(limit) ? limit : undefined };
    const answer = yield* this.session.solve(this.formula.assuming(Int32Array.from(assumptions)), call);
    this.conflictsLeft -= Math.max(0, answer.statistics.conflicts - this.conflicts);
    this.conflicts = answer.statistics.conflicts;
    return answer;
  }
}
