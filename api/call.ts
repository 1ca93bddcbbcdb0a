// One call of the library's solver, and its answer in the form that users get.

import { Deadline, TIME_LIMIT } from "../base/deadline.js";
import type { Stop, Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Answer } from "../certify/answer.js";
import { aborted } from "../certify/answer.js";
import type { Session } from "../certify/session.js";
import type { CallSettings } from "../certify/settings.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { copyAssumptions } from "./clauses.js";
import { callSettings } from "./settings.js";
import type { CallOptions, Result, StopReason } from "./types.js";

export class Call {
  readonly deadline: Deadline;
  readonly assumptions: Int32Array;
  private readonly settings: CallSettings;
  private readonly wantsClauseCore: boolean;

  /** Copies the options, so that the caller's later changes to them have no effect. */
  constructor(options: CallOptions) {
    this.assumptions = copyAssumptions(options.assumptions);
    this.deadline = new Deadline(options.timeLimit, options.signal);
    this.settings = callSettings(options, this.deadline);
    this.wantsClauseCore = options.clauseCore === true;
  }

  *solve(session: Session, formula: SealedFormula): Task<Result> {
    const answer = yield* session.solve(formula.assuming(this.assumptions), this.settings);
    const result = toResult(answer, this.deadline);
    const kept = session.keptProof;
    if (result.status !== "unsat" || !this.wantsClauseCore || !kept) return result;
    return yield* this.unlessStopped(result, function* () {
      const { proof } = yield* kept.history.proofOf(kept.call);
      const ids = proof.core().filter((id) => id <= formula.clauseCount);
      return { ...result, clauseCore: Array.from(ids, (id) => id - 1) };
    });
  }

  /** If the work is stopped, the result is unknown, and never a part of what was asked for. */
  *unlessStopped(effort: Parameters<typeof aborted>[0], work: () => Task<Result>): Task<Result> {
    try {
      return yield* work();
    } catch (error) {
      if (!isAbort(error, this.deadline)) throw error;
      return toResult(aborted(effort), this.deadline);
    }
  }
}

export const stopReason = ({ reason }: Stop): StopReason => (reason === TIME_LIMIT ? TIME_LIMIT : "aborted");

export function toResult(answer: Answer, stop: Stop): Result {
  switch (answer.status) {
    case "sat":
      return { ...answer, model: toArray(answer.model) };
    case "unsat":
      return { ...answer, core: toArray(answer.core ?? new Int32Array(0)) };
    case "unknown":
      return answer.reason === "aborted" ? { ...answer, reason: stopReason(stop) } : answer;
  }
}

/** Several times as fast as `Array.from`, which goes through an iterator. */
function toArray(literals: Int32Array): number[] {
  const array = new Array<number>(literals.length);
  for (let index = 0; index < literals.length; index++) array[index] = literals[index];
  return array;
}
