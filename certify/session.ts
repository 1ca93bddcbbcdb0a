// From a formula to an answer, once or call after call.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Claim, History } from "../checker/live/history.js";
import type { Formula } from "../proof/formula.js";
import type { Answer, Finding } from "./answer.js";
import { ABORTED } from "./answer.js";
import type { Query, RunSettings } from "./run.js";
import { Run } from "./run.js";
import { statisticsOf } from "./statistics.js";

export type SolveSettings = RunSettings & Query;

export function solving(formula: Formula, settings: SolveSettings): Task<Answer> {
  return new Session(settings).solve(formula, settings);
}

/** Whatever ends a call, the next one is sound: a run that is left in doubt is dropped, and made anew. */
export class Session {
  private run: Run | undefined;

  constructor(private readonly settings: RunSettings) {}

  /** After an unsatisfiable answer: what its certificate can be made from, if a history is kept. */
  get evidence(): { readonly claim: Claim; readonly history: History } | undefined {
    const { claim, history } = this.run ?? {};
    return claim && history && { claim, history };
  }

  /**
   * `formula` must begin with the clauses of the call before. Throws a Refusal if the kernel does
   * not accept the engine's answer, or any step toward it.
   */
  *solve(formula: Formula, query: Query): Task<Answer> {
    let finding: Finding;
    try {
      // Lets a stop that is already due take effect.
      yield;
      this.run ??= yield* Run.start(formula, this.settings);
      finding = yield* this.run.solve(formula, query);
    } catch (error) {
      if (!isAbort(error, query.signal)) {
        this.run = undefined;
        throw error;
      }
      finding = ABORTED;
    }
    const engine = this.run?.engine;
    if (this.run?.isLoading) this.run = undefined;
    const effort = { engine: engine?.name ?? this.settings.engine, statistics: statisticsOf(engine) };
    // V8 is slow to add keys to a copy made by spreading, which shows in a short call.
    return Object.assign({}, finding, effort);
  }
}
