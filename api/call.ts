// One call of the library's solver, and its answer in the form that users get.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Answer } from "../certify/answer.js";
import { ABORTED } from "../certify/answer.js";
import type { Session } from "../certify/session.js";
import type { Formula } from "../proof/formula.js";
import { copyAssumptions } from "./clauses.js";
import { Limit, throttled } from "./limit.js";
import type { CallOptions, Result, StopReason } from "./types.js";

export class Call {
  readonly limit: Limit;
  readonly assumptions: Int32Array;
  private readonly options: CallOptions;

  /** What the caller changes afterwards has no effect. */
  constructor(options: CallOptions) {
    this.assumptions = copyAssumptions(options.assumptions);
    this.limit = new Limit(options);
    this.options = { ...options };
  }

  *solve(session: Session, formula: Formula): Task<Result> {
    const { assumptions, limit, options } = this;
    const { conflictLimit } = options;
    const query = { assumptions, conflictLimit, signal: limit, onProgress: throttled(options.onProgress) };
    const result = toResult(yield* session.solve(formula, query), limit.reason);
    const { evidence } = session;
    if (result.status !== "unsat" || !options.clauseCore || !evidence) return result;
    return yield* this.unlessStopped(result, function* () {
      const { proof } = yield* evidence.history.refutation(evidence.claim);
      const ids = proof.core().filter((id) => id <= formula.clauseCount);
      return { ...result, clauseCore: Array.from(ids, (id) => id - 1) };
    });
  }

  /** A result is whole or unknown. */
  *unlessStopped(
    { engine, statistics }: Pick<Result, "engine" | "statistics">,
    work: () => Task<Result>,
  ): Task<Result> {
    try {
      return yield* work();
    } catch (error) {
      if (!isAbort(error, this.limit)) throw error;
      return toResult({ ...ABORTED, engine, statistics }, this.limit.reason);
    }
  }
}

export function toResult(answer: Answer, stopReason: StopReason = "aborted"): Result {
  switch (answer.status) {
    case "sat":
      return { ...answer, model: toArray(answer.model) };
    case "unsat":
      return { ...answer, core: toArray(answer.core ?? new Int32Array(0)) };
    case "unknown":
      return answer.reason === "aborted" ? { ...answer, reason: stopReason } : answer;
  }
}

/** Several times as fast as `Array.from`, which goes through an iterator. */
function toArray(literals: Int32Array): number[] {
  const array = new Array<number>(literals.length);
  for (let index = 0; index < literals.length; index++) array[index] = literals[index];
  return array;
}
