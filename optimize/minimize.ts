// Minimizes weighted sums in order of priority, by cores, on a copy of the formula.
//
// An optimum is certified by two things. A checked model costs the lower bound. And since anything cheaper would break
// a core, a last call refutes the claim that some core is broken. Its formula and proof are the certificate.

import type { Session } from "../app/session.js";
import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import { Refusal } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import { unknown } from "../solver/run/answer.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import { minimalAssumptions } from "./minimal.js";
import type { Terms } from "./objective.js";
import { costOf, Objective } from "./objective.js";
import { Series } from "./series.js";

/** A core that took a search is worth a few conflicts for each member to shrink. */
const SHRINKING_CONFLICTS = 50;
const MAX_SHRUNK_CORE = 100;
/** A call assumes only so many literals, and more once those have no core. Each call takes time for all that it assumes. */
const FIRST_WINDOW = 256;
const CHEAP_MODEL_CONFLICTS = 1000;
/** Each stratum takes in the literals down to this share of the next weight. */
const STRATUM_SHARE = 0.5;

export interface Best {
  readonly costs: number[];
  /** Without the variables that minimizing has added. */
  readonly model: Int32Array;
}

export interface Minimized {
  /** That of the last call. Unless it is "unsat", a limit or a signal came first. */
  readonly answer: Answer;
  /** Absent if no model was found. */
  readonly best: Best | undefined;
  readonly keptProof: Session["keptProof"];
}

export function* minimize(
  formula: SealedFormula,
  objectives: readonly Terms[],
  settings: SolveSettings,
  call: CallSettings,
  onBetter: (best: Best) => void,
): Task<Minimized> {
  const assumptions = Array.from(formula.assumptions() ?? []);
  const named = [
    ...assumptions,
    ...(call.phases ?? []),
    ...objectives.flatMap((terms) => terms.map(([, literal]) => literal)),
  ];
  const lastVariable = named.reduce(
    (last, literal) => Math.max(last, Math.abs(literal)),
    formula.maxVariable,
  );
  const series = Series.apart(formula.words(), lastVariable, settings, call);
  try {
    const search = new CoreSearch(series, objectives, assumptions, lastVariable, onBetter);
    const answer = yield* search.run();
    return { answer, best: search.best, keptProof: series.session.keptProof };
  } finally {
    series.session.close();
  }
}

class CoreSearch {
  best: Best | undefined;
  /** Each makes one objective stay at its optimum. */
  private readonly guards: number[] = [];
  /** For each core: the literals that hold if it is broken while the objectives before its own are optimal. */
  private readonly breaches: number[][] = [];
  /** Those of the last call. */
  private statistics: Answer["statistics"] | undefined;

  constructor(
    private readonly series: Series,
    private readonly objectives: readonly Terms[],
    private readonly assumptions: readonly number[],
    private readonly lastVariable: number,
    private readonly onBetter: (best: Best) => void,
  ) {}

  *run(): Task<Answer> {
    const objectives = this.objectives.map((terms) => new Objective(terms, this.series));
    const first = yield* this.firstModel(objectives);
    if (first.status !== "sat") return first;
    try {
      return yield* this.optimize(objectives);
    } catch (error) {
      // A stop between two calls, while counters are built.
      if (!isAbort(error, this.series.call.signal)) throw error;
      return { ...unknown("aborted"), engine: first.engine, statistics: this.statistics ?? first.statistics };
    }
  }

  private *optimize(objectives: readonly Objective[]): Task<Answer> {
    const { series } = this;
    for (const literal of this.assumptions) series.add(literal);

    for (const [priority, objective] of objectives.entries()) {
      const stopped = yield* this.raiseLowerBound(objective, priority);
      if (stopped) return stopped;
      if (priority === objectives.length - 1) break;
      yield* objective.countCores();
      const guard = series.newVariable();
      for (const literal of objective.weights.keys()) series.add(-guard, -literal);
      this.guards.push(guard);
    }

    const isBetter = series.newVariable();
    const cases = this.breaches.map((literals) => {
      const isBroken = series.newVariable();
      for (const literal of literals) series.add(-isBroken, literal);
      return isBroken;
    });
    series.add(-isBetter, cases);
    const last = yield* series.solve([isBetter]);
    if (last.status === "sat") throw new Refusal("a model breaks a core of the objective");
    return last;
  }

  /** It tries for a cheap one. That may be as hard as the optimum, so it soon settles for any. */
  private *firstModel(objectives: readonly Objective[]): Task<Answer> {
    const { series, assumptions } = this;
    const cheap = objectives.flatMap((objective) => objective.heaviestFirst(0).map((literal) => -literal));
    // From this call on, every model has a value for each variable that an objective names.
    const named = this.objectives.flatMap((terms) => terms.map(([, literal]) => -literal));
    const phases = Int32Array.from([...cheap, ...(series.call.phases ?? []), ...named]);
    const answer = yield* this.solve(assumptions, phases, CHEAP_MODEL_CONFLICTS);
    const hasGivenUp = answer.status === "unknown" && answer.reason === "conflict limit";
    return hasGivenUp ? yield* this.solve(assumptions, series.call.phases) : answer;
  }

  /** Until it meets the best model's cost. Returns an answer only if it is stopped. */
  private *raiseLowerBound(objective: Objective, priority: number): Task<Answer | undefined> {
    const { series, guards, breaches } = this;
    const costOfBest = (): number => (this.best as Best).costs[priority];
    let stratum = this.stratumBelow(objective, Infinity);
    let heavy = objective.heaviestFirst(stratum);
    let window = FIRST_WINDOW;
    while (objective.lowerBound < costOfBest()) {
      const conflictsBefore = this.statistics?.conflicts ?? 0;
      const unwanted = heavy.slice(0, window).map((literal) => -literal);
      const answer = yield* this.solve([...guards, ...unwanted], series.call.phases);
      if (answer.status === "unknown") return answer;
      if (answer.status === "sat") {
        if (window < heavy.length) window *= 4;
        else if (!(yield* objective.countCores())) {
          if (stratum === 0 && objective.lowerBound < costOfBest())
            throw new Refusal("a model costs more than its bound");
          stratum = this.stratumBelow(objective, stratum);
        }
        heavy = objective.heaviestFirst(stratum);
        continue;
      }
      let failed = Array.from(answer.core ?? []);
      if (answer.statistics.conflicts > conflictsBefore && failed.length <= MAX_SHRUNK_CORE) {
        const shrunk = yield* minimalAssumptions(series, failed, guards, SHRINKING_CONFLICTS);
        if (shrunk.answer?.status === "unknown" && shrunk.answer.reason === "aborted") return shrunk.answer;
        this.statistics = shrunk.answer?.statistics ?? this.statistics;
        failed = shrunk.members;
      }
      const core = [...new Set(failed)]
        .filter((literal) => !guards.includes(literal))
        .map((literal) => -literal);
      if (core.length === 0) throw new Refusal("the formula is refuted, though it has a model");
      objective.relax(core);
      const isHeavy = (literal: number): boolean => (objective.weights.get(literal) ?? -1) >= stratum;
      heavy = heavy.slice(0, window).filter(isHeavy).concat(heavy.slice(window));
      breaches.push([...guards, ...core.map((literal) => -literal)]);
    }
    if (objective.lowerBound > costOfBest()) throw new Refusal("a model costs less than its bound");
    return undefined;
  }

  /** 0 once no literal is left out. */
  private stratumBelow({ weights }: Objective, stratum: number): number {
    let next = 0;
    for (const weight of weights.values()) if (weight < stratum) next = Math.max(next, weight);
    return STRATUM_SHARE * next;
  }

  private *solve(
    assumptions: readonly number[],
    phases: Int32Array | undefined,
    mostConflicts?: number,
  ): Task<Answer> {
    const answer = yield* this.series.solve(assumptions, mostConflicts, phases);
    this.statistics = answer.statistics;
    if (answer.status !== "sat") return answer;
    const costs = this.objectives.map((terms) => costOf(terms, answer.model));
    const differing = costs.findIndex((cost, priority) => cost !== this.best?.costs[priority]);
    if (!this.best || costs[differing] < this.best.costs[differing]) {
      this.best = { costs, model: answer.model.filter((literal) => Math.abs(literal) <= this.lastVariable) };
      this.onBetter(this.best);
    }
    return answer;
  }
}
