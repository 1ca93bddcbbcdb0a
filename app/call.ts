// One call of the library's solver, and its answer in the form that users get.

import { Deadline, TIME_LIMIT } from "../base/deadline.js";
import type { Stop, Task } from "../base/task.js";
import { isAbort, runInTurns } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { copyLiterals } from "../checker/kernel/readers/index.js";
import type { Answer, AnyAnswer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";
import { minimalCore } from "./minimal-core.js";
import type { SolverCallOptions, SolverOptions } from "./options.js";
import type { Session } from "./session.js";
import { callSettings, solveSettings } from "./settings.js";
import type { Result, ResultWithoutModel, StopReason, Unknown, Unsatisfiable } from "./types.js";

export class Call {
  readonly deadline: Deadline;
  readonly assumptions: Int32Array;
  readonly constraint: Int32Array | undefined;
  readonly settings: CallSettings;
  readonly wantsMinimal: boolean;
  /** Assumptions that a minimal core may rest on freely. */
  background: readonly number[] = [];
  private readonly wantsClauseCore: boolean;
  private readonly wantsArray: boolean;

  /** Copies the options, so that the caller's later changes to them have no effect. */
  constructor(options: SolverCallOptions) {
    this.assumptions = copyLiterals(
      options.assumptions === undefined ? [] : options.assumptions,
      "assumptions",
    );
    this.constraint =
      options.constraint === undefined ? undefined : copyLiterals(options.constraint, "constraint");
    this.deadline = new Deadline(options.timeLimit, options.signal);
    this.settings = callSettings(
      options,
      this.deadline,
      options.phases === undefined ? undefined : copyLiterals(options.phases, "phases"),
    );
    this.wantsClauseCore = options.clauseCore === true;
    this.wantsArray = options.model !== false;
    this.wantsMinimal = options.minimal === true;
  }

  /** Lets the event loop turn meanwhile. */
  run<Outcome>(task: Task<Outcome>): Promise<Outcome> {
    return runInTurns(task, this.deadline);
  }

  *solve(session: Session, formula: SealedFormula): Task<Result> {
    const question = formula.assuming(this.assumptions, this.constraint);
    const { settings, background, wantsClauseCore, deadline } = this;
    const answer = this.wantsMinimal
      ? yield* minimalCore(session, question, settings, background, wantsClauseCore)
      : yield* session.solve(question, settings, this.wantsArray);
    // The library's overloads tell the two kinds of result apart by the option.
    if (answer.status === "sat" && !this.wantsArray) return withoutModel(answer) as Result;
    const result = toResult(answer as Answer, deadline);
    return result.status === "unsat" && wantsClauseCore && !this.wantsMinimal
      ? yield* this.withClauseCore(result, session, formula)
      : result;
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

  private *withClauseCore(
    result: Unsatisfiable,
    { keptProof: kept }: Session,
    formula: SealedFormula,
  ): Task<Result> {
    if (!kept) return result;
    return yield* this.unlessStopped(result, function* () {
      const { proof } = yield* kept.history.proofOf(kept.call);
      const ids = proof.core().filter((id) => id <= formula.clauseCount);
      return { ...result, clauseCore: Array.from(ids, (id) => id - 1) };
    });
  }
}

export const stopReason = ({ reason }: Stop): StopReason => (reason === TIME_LIMIT ? TIME_LIMIT : "aborted");

/** The result of a call that was stopped before it came to the solver. */
export const stoppedEarly = (options: SolverOptions, stop: Stop): Unknown =>
  toResult(aborted(solveSettings(options)), stop) as Unknown;

function withoutModel({ certified, engine, statistics }: AnyAnswer): ResultWithoutModel {
  return { status: "sat", certified, engine, statistics };
}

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
export function toArray(literals: Int32Array): number[] {
  const array = new Array<number>(literals.length);
  for (let index = 0; index < literals.length; index++) array[index] = literals[index];
  return array;
}
