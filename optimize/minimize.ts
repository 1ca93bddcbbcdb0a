// Minimizes weighted sums in order of priority, by cores, with stratification. It only chooses what to ask the solver.
// The kernel's `Optimum` makes the clauses, keeps the bounds and the best model, and draws the conclusion.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Optimum, SealedFormula, Terms } from "../checker/kernel/index.js";
import { MinimalCore, Refusal } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import { fewerAssumptions } from "./minimal.js";
import type { Series } from "./series.js";

/** A core that took a search is worth a few conflicts for each member to shrink. */
const SHRINKING_CONFLICTS = 50;
const MAX_SHRUNK_CORE = 100;
/** A call assumes only so many literals, and more once those have no core. Each call takes time for all that it assumes. */
const FIRST_WINDOW = 256;
const CHEAP_MODEL_CONFLICTS = 1000;
/** Each stratum takes in the literals down to this share of the next weight. */
const STRATUM_SHARE = 0.5;

export class CoreSearch {
  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly objectives: readonly Terms[],
    private readonly onBetter: () => void,
  ) {}

  /** Returns the answer of the last call. Unless a limit or a signal came first, its evidence concludes the optimum. */
  *run(): Task<Answer> {
    const first = yield* this.firstModel();
    if (first.status !== "sat") return first;
    try {
      return yield* this.optimize();
    } catch (error) {
      // A stop between two calls, while counters are built.
      if (!isAbort(error, this.series.call.signal)) throw error;
      return aborted(this.series.lastAnswer ?? first);
    }
  }

  /** It tries for a cheap one. That may be as hard as the optimum, so it soon settles for any. */
  private *firstModel(): Task<Answer> {
    const { series, optimum, objectives } = this;
    const costly = objectives.flatMap((_, priority) => this.heaviestFirst(0, priority));
    // From this call on, every model has a value for each variable that an objective names.
    const named = objectives.flat().map(([, literal]) => literal);
    const phases = Int32Array.from([...negated(costly), ...(series.call.phases ?? []), ...negated(named)]);
    const question = this.assuming(optimum.assumptions);
    const answer = yield* this.solve(question, phases, CHEAP_MODEL_CONFLICTS);
    const hasGivenUp = answer.status === "unknown" && answer.reason === "conflict limit";
    return hasGivenUp ? yield* this.solve(question) : answer;
  }

  private *optimize(): Task<Answer> {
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
    const last = yield* this.series.solve(this.assuming([optimum.claimBetter()]));
    if (last.status === "sat") throw new Refusal("a model breaks a core of the objective");
    return last;
  }

  /** Until it meets the best model's cost. Returns an answer only if it is stopped. */
  private *raiseLowerBound(): Task<Answer | undefined> {
    const { series, optimum } = this;
    const { guards } = optimum;
    let stratum = this.stratumBelow(Infinity);
    let heavy = this.heaviestFirst(stratum);
    let window = FIRST_WINDOW;
    while (optimum.gap > 0) {
      const conflictsBefore = series.lastAnswer?.statistics.conflicts ?? 0;
      const question = this.assuming([...guards, ...negated(heavy.slice(0, window))]);
      const answer = yield* this.solve(question);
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
      optimum.relax(negated([...failed].filter((literal) => !guards.includes(literal))));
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
    if (answer.status === "sat" && this.optimum.offer(this.series.evidence)) this.onBetter();
    return answer;
  }
}

const negated = (literals: readonly number[]): number[] => literals.map((literal) => -literal);
