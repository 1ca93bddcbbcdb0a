// Minimizes weighted sums in order of priority, by cores, with stratification and hardening. Between its calls, the
// search for better models has its turns. It only chooses what to ask the solver.
// The kernel's `Optimum` makes the clauses, keeps the bounds and the best model, and draws the conclusion.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Optimum, SealedFormula, Terms } from "../checker/kernel/index.js";
import { Refusal } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import { Cores, negated } from "./cores.js";
import { heaviestFirst } from "./heaviest-first.js";
import type { ModelSource } from "./improve.js";
import type { Series } from "./series.js";
import { Stratum } from "./stratum.js";

/** A call pauses for the search for better models after so many conflicts. */
const TURN_CONFLICTS = 1000;
/** A question that has paused so often in a row is changed. */
const MAX_PAUSES = 5;

export interface Listeners {
  onBetter(): void;
  onBound(): void;
}

/** Unless the search is stopped, the optimum can be concluded. */
export type Ending = "done" | "aborted" | "conflict limit";

export class CoreSearch {
  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly objectives: readonly Terms[],
    private readonly listeners: Listeners,
    private readonly models: ModelSource,
  ) {}

  *run(): Task<Ending> {
    const { series, optimum } = this;
    try {
      let ending = yield* this.findFirstModel();
      if (!optimum.best) return ending;
      optimum.fixAssumptions();
      for (const priority of this.objectives.keys()) {
        if (priority > 0) {
          yield* optimum.countCores();
          optimum.nextObjective();
        }
        ending = yield* this.raiseLowerBound();
        if (ending !== "done") break;
      }
      return ending;
    } catch (error) {
      // A stop between two calls, in local search or while counters are built.
      if (!isAbort(error, series.call.signal)) throw error;
      return "aborted";
    }
  }

  /** It tries for a cheap one. That may be as hard as the optimum, so it soon settles for any. */
  private *findFirstModel(): Task<Ending> {
    const { series, optimum, objectives } = this;
    let preferred: number[] = [];
    for (const priority of objectives.keys()) {
      preferred = preferred.concat(negated(yield* heaviestFirst(optimum.weights(priority))));
    }
    yield;
    preferred = preferred.concat([...(series.call.phases ?? [])]);
    // From this call on, every model has a value for each variable that an objective names.
    for (const terms of objectives) preferred = preferred.concat(terms.map(([, literal]) => -literal));
    for (let phases: Int32Array | undefined = new Int32Array(preferred); !optimum.best; phases = undefined) {
      const answer = yield* this.solve(this.assuming(optimum.assumptions), phases, TURN_CONFLICTS);
      if (!this.isPaused(answer)) return answer.status === "unknown" ? answer.reason : "done";
      yield* this.models.takeTurn(true);
    }
    return "done";
  }

  /** Whether the call has ended at a limit of our own. */
  private isPaused(answer: Answer): boolean {
    return answer.status === "unknown" && answer.reason === "conflict limit" && this.series.conflictsLeft > 0;
  }

  /** Until it meets the best model's cost. Cores are counted only once the stratum has a model, so that they stay small. */
  private *raiseLowerBound(): Task<Ending> {
    const { series, optimum } = this;
    if (optimum.gap <= 0) return "done";
    const cores = new Cores(series, optimum, this.listeners.onBound);
    yield* cores.relaxAtMostOneSets();
    const stratum = new Stratum(optimum);
    yield* stratum.lower();
    let hardenedAtGap = Infinity;
    let pauses = 0;
    while (optimum.gap > 0) {
      if (optimum.guards.length === 0) yield* this.models.takeTurn(pauses > 0);
      if (optimum.gap <= 0) break;
      if (optimum.gap < hardenedAtGap / 2) {
        hardenedAtGap = optimum.gap;
        if (optimum.harden()) yield* stratum.renew();
      }
      const answer = yield* this.solve(cores.question(stratum.window), undefined, TURN_CONFLICTS);
      pauses = this.isPaused(answer) ? pauses + 1 : 0;
      if (pauses > 0) {
        // Under more assumptions, a core is easier to find.
        if (pauses % MAX_PAUSES === 0 && !stratum.widen()) yield* stratum.lower();
      } else if (answer.status === "unknown") return answer.reason;
      else if (answer.status === "unsat") {
        yield* cores.take(stratum.window, answer.core);
        stratum.refill();
      } else if (optimum.gap > 0) yield* this.moveOn(stratum, cores);
    }
    return "done";
  }

  /** After a model of the window. */
  private *moveOn(stratum: Stratum, cores: Cores): Task<void> {
    if (stratum.widen()) return;
    if (cores.areUncounted) {
      yield* cores.count();
      yield* stratum.renew();
    } else if (!(yield* stratum.lower())) throw new Refusal("a model costs more than its bound");
  }

  private assuming(literals: readonly number[]): SealedFormula {
    return this.optimum.formula.assuming(Int32Array.from(literals));
  }

  private *solve(
    question: SealedFormula,
    phases = this.series.call.phases,
    mostConflicts?: number,
  ): Task<Answer> {
    const answer = yield* this.series.solve(question, mostConflicts, phases);
    if (answer.status === "sat" && this.optimum.offer(this.series.evidence)) this.listeners.onBetter();
    return answer;
  }
}
