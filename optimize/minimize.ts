// Minimizes weighted sums in order of priority, by cores, with stratification and hardening. Between its calls, the
// search for better models has its turns. It only chooses what to ask the solver.
// The kernel's `Optimum` makes the clauses, keeps the bounds and the best model, and draws the conclusion.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Optimum, SealedFormula, Terms } from "../checker/kernel/index.js";
import { MinimalCore, Refusal } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import type { Answer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import { Improver } from "./improve.js";
import { fewerAssumptions } from "./minimal.js";
import type { Series } from "./series.js";

/** A core that took a search is worth a few conflicts for each member to shrink. */
const SHRINKING_CONFLICTS = 50;
const MAX_SHRUNK_CORE = 100;
/** A call assumes only so many literals, and more once those have no core. Each call takes time for all that it assumes. */
const FIRST_WINDOW = 256;
/** A call pauses for the search for better models after so many conflicts. */
const TURN_CONFLICTS = 1000;
/** A question that has paused so often in a row is changed. */
const MAX_PAUSES = 5;
/** Each stratum takes in the literals down to this share of the next weight. */
const STRATUM_SHARE = 0.1;

export interface Listeners {
  onBetter(): void;
  onBound?(): void;
}

export class CoreSearch {
  private readonly improver: Improver;

  /** `stated` is what local search sees in place of the clauses. */
  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly objectives: readonly Terms[],
    private readonly listeners: Listeners,
    stated?: readonly Linear[],
  ) {
    this.improver = new Improver(series, optimum, objectives[0], stated, (question, conflicts, phases) =>
      this.solve(question, phases, conflicts),
    );
  }

  /** Returns the answer of the last call. Unless that is unknown, the optimum can be concluded. */
  *run(): Task<Answer> {
    const { series } = this;
    try {
      const first = yield* this.firstModel();
      return first.status === "sat" ? yield* this.optimize(first) : first;
    } catch (error) {
      // A stop between two calls, in local search or while counters are built.
      if (!isAbort(error, series.call.signal) || !series.lastAnswer) throw error;
      return aborted(series.lastAnswer);
    }
  }

  /** It tries for a cheap one. That may be as hard as the optimum, so it soon settles for any. */
  private *firstModel(): Task<Answer> {
    const { series, optimum, objectives } = this;
    const costly = objectives.flatMap((_, priority) => this.heaviestFirst(0, priority));
    // From this call on, every model has a value for each variable that an objective names.
    const named = objectives.flat().map(([, literal]) => literal);
    let phases: Int32Array | undefined = Int32Array.from([
      ...negated(costly),
      ...(series.call.phases ?? []),
      ...negated(named),
    ]);
    for (; ; phases = series.call.phases) {
      const answer = yield* this.solve(this.assuming(optimum.assumptions), phases, TURN_CONFLICTS);
      if (!this.isPaused(answer)) return answer;
      const found = yield* this.improver.takeTurn();
      if (found) return found;
    }
  }

  private *optimize(first: Answer): Task<Answer> {
    const { optimum } = this;
    optimum.fixAssumptions();
    for (const priority of this.objectives.keys()) {
      if (priority > 0) {
        yield* optimum.countCores();
        optimum.nextObjective();
      }
      const stopped = yield* this.raiseLowerBound();
      if (stopped) return stopped;
    }
    return { ...first, statistics: (this.series.lastAnswer ?? first).statistics };
  }

  /** Whether the call has ended at a limit of our own. */
  private isPaused(answer: Answer): boolean {
    return answer.status === "unknown" && answer.reason === "conflict limit" && this.series.conflictsLeft > 0;
  }

  /** Until it meets the best model's cost. Returns an answer only if it is stopped. */
  private *raiseLowerBound(): Task<Answer | undefined> {
    const { series, optimum } = this;
    const { guards } = optimum;
    let stratum = this.stratumBelow(Infinity);
    let heavy = this.heaviestFirst(stratum);
    let window = FIRST_WINDOW;
    let hardenedAtGap = Infinity;
    let pauses = 0;
    while (optimum.gap > 0) {
      if (guards.length === 0) yield* this.improver.takeTurn();
      if (optimum.gap <= 0) break;
      if (optimum.gap < hardenedAtGap / 2) {
        hardenedAtGap = optimum.gap;
        if (optimum.harden()) heavy = this.heaviestFirst(stratum);
      }
      const conflictsBefore = series.lastAnswer?.statistics.conflicts ?? 0;
      const question = this.assuming([...guards, ...negated(heavy.slice(0, window))]);
      const answer = yield* this.solve(question, undefined, TURN_CONFLICTS);
      pauses = this.isPaused(answer) ? pauses + 1 : 0;
      if (pauses % MAX_PAUSES === 0 && pauses > 0) {
        // Under more assumptions, a core is easier to find.
        if (window < heavy.length) window *= 4;
        else stratum = this.stratumBelow(stratum);
        heavy = this.heaviestFirst(stratum);
      }
      if (pauses > 0) continue;
      if (answer.status === "unknown") return answer;
      if (answer.status === "sat") {
        if (window < heavy.length) window *= 4;
        else if (!(yield* optimum.countCores())) {
          if (stratum === 0 && optimum.gap > 0) throw new Refusal("a model costs more than its bound");
          stratum = this.stratumBelow(stratum);
        }
        heavy = this.heaviestFirst(stratum);
        continue;
      }
      let failed = answer.core ?? new Int32Array(0);
      if (answer.statistics.conflicts > conflictsBefore && failed.length <= MAX_SHRUNK_CORE) {
        const core = MinimalCore.ofAssumptions(question, series.evidence, guards);
        yield* fewerAssumptions(series, core, SHRINKING_CONFLICTS);
        const last = series.lastAnswer;
        if (last?.status === "unknown" && last.reason === "aborted") return last;
        failed = core.conclusion.core;
      }
      optimum.relax(
        negated([...failed].filter((literal) => !guards.includes(literal))),
        series.lastRefutation,
      );
      this.listeners.onBound?.();
      const isHeavy = (literal: number): boolean => (optimum.weightOf(literal) ?? -1) >= stratum;
      heavy = heavy.slice(0, window).filter(isHeavy).concat(heavy.slice(window));
    }
    return undefined;
  }

  /** The literals of at least this weight, by default in the current objective. */
  private heaviestFirst(least: number, priority?: number): number[] {
    const heavy = this.optimum.weights(priority).filter(([, weight]) => weight >= least);
    return heavy.sort((first, second) => second[1] - first[1]).map(([literal]) => literal);
  }

  /** 0 once no literal is left out. */
  private stratumBelow(stratum: number): number {
    let next = 0;
    for (const [, weight] of this.optimum.weights()) if (weight < stratum) next = Math.max(next, weight);
    return STRATUM_SHARE * next;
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

const negated = (literals: readonly number[]): number[] => literals.map((literal) => -literal);
