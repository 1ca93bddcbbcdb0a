// Finds an optimum on a session of its own. The search's word counts only for a stop: the rest is the kernel's.

import { ArgumentError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { runToEnd, unlessAborted } from "../base/task.js";
import type { Best, SealedFormula } from "../checker/kernel/index.js";
import { Optimum, Refusal } from "../checker/kernel/index.js";
import { copyObjective } from "../checker/kernel/readers/index.js";
import { defineAtMost } from "../encode/pseudo-boolean.js";
import type { Linear } from "../encode/stated.js";
import { Improver } from "../optimize/improve.js";
import { CoreSearch } from "../optimize/minimize.js";
import { Series } from "../optimize/series.js";
import type { ModelThreads } from "../optimize/threaded-models.js";
import { ThreadedModels } from "../optimize/threaded-models.js";
import { aborted, unknown } from "../solver/run/answer.js";
import { Call, toArray, toResult } from "./call.js";
import type { Counted } from "./counting.js";
import { LinearBounds } from "./linear-bounds.js";
import type { MinimizeOptions } from "./options.js";
import type { KeptProof, SolveSettings } from "./session.js";
import { Session } from "./session.js";
import { Shortage, ShortageCheck } from "./shortage-check.js";
import type { Bounded, Cost, Improvement, Optimum as OptimumResult, Unknown } from "./types.js";

/** Most optima take less search than a round of simplification would. */
const SIMPLIFY_DELAY = 5e6;

/** What only our own callers give. */
export interface Background {
  /** What local search should see in place of the clauses. */
  readonly stated?: readonly Linear[] | undefined;
  /** Looks for a counting argument against the clauses and assumptions. */
  readonly count?: (() => Task<Counted | undefined>) | undefined;
  /** With these, the calling thread is left to the cores. Only for one objective. */
  readonly threads?: ModelThreads | undefined;
  /** Hears of the literals that the call names. */
  readonly onNamed?: (literals: ArrayLike<number>) => void;
}

/** Gives what a certificate can be cut from. For a bound or an optimum, that takes a solver call of its own, and blocks. */
export type ProofKeeper = () => KeptProof | undefined;

/** `objectives` is one or a list, as the user gave it. A list gets a list of costs. */
export async function optimize(
  formula: SealedFormula,
  objectives: unknown,
  settings: SolveSettings,
  { onModel, onBound, ...options }: MinimizeOptions<Cost>,
  { stated, count, threads, onNamed }: Background = {},
): Promise<{ result: OptimumResult<Cost>; keptProof: ProofKeeper }> {
  const call = new Call(options);
  if (!Array.isArray(objectives))
    throw new ArgumentError("minimize needs an array of [weight, literal], or an array of such arrays");
  const [first] = objectives;
  const isList = Array.isArray(first) && (first.length === 0 || Array.isArray(first[0]));
  const list = isList
    ? Array.from(objectives, (terms, index) => copyObjective(terms, `objectives[${index}]`))
    : [copyObjective(objectives, "objective")];
  if (onNamed)
    for (const literals of [
      call.assumptions,
      call.settings.phases ?? [],
      list.flat().map(([, literal]) => literal),
    ])
      onNamed(literals);
  const question = formula.assuming(call.assumptions);
  const joining = { reserved: call.settings.phases, isChecked: settings.check, encode: defineAtMost };
  const optimum = await call.run(Optimum.of(question, list, joining)).catch(unlessAborted(call.deadline));
  if (!optimum)
    return { result: toResult(aborted(settings), call.deadline) as Unknown, keptProof: () => undefined };
  const simplifyDelay = settings.options.simplifyDelay || SIMPLIFY_DELAY;
  const session = new Session({
    ...settings,
    options: { ...settings.options, simplifyDelay },
    isIncremental: true,
  });
  const asGiven = (costs: readonly number[]): Cost => (isList ? [...costs] : costs[0]);
  const bound = (): Bounded<Cost> => ({ lowerBound: asGiven(optimum.lowerBounds) });
  const best = (): Improvement<Cost> => {
    const { costs, model } = optimum.best as Best;
    return { cost: asGiven(costs), model: toArray(model), ...bound() };
  };
  let reported = String(optimum.lowerBounds);
  // A core does not raise a bound that the linear search has taken higher.
  const reportRise = (): void => {
    const bounds = String(optimum.lowerBounds);
    if (bounds !== reported) onBound?.(bound());
    reported = bounds;
  };
  try {
    const listeners = { onBetter: () => onModel?.(best()), onBound: reportRise };
    const series = new Series(session, call.settings);
    const models = threads
      ? new ThreadedModels(series, optimum, threads, listeners.onBetter)
      : new Improver(series, optimum, list[0], stated, listeners.onBetter, settings.options.seed);
    const linear =
      stated && list.length === 1 && settings.options.count
        ? new LinearBounds(models, stated, list[0], optimum, series, settings, listeners)
        : undefined;
    const source =
      count && settings.options.count
        ? new ShortageCheck(linear ?? models, optimum, count, question, { ...settings, ...call.settings })
        : (linear ?? models);
    const stop = await call.run(new CoreSearch(series, optimum, list, listeners, source).run());
    const { engine, statistics } = series.lastAnswer ?? aborted(settings);
    const answer = {
      ...(stop === "done" ? optimum.conclude(session.evidence) : unknown(stop)),
      engine,
      statistics,
    };
    const ending = answer.status === "optimal" ? answer : toResult(answer, call.deadline);
    const result = {
      ...ending,
      ...(ending.status !== "unsat" && bound()),
      ...(optimum.best && best()),
    } as OptimumResult<Cost>;
    const kept = result.status === "unsat" ? undefined : linear?.keptProof;
    return {
      result,
      keptProof: kept ? () => kept : keeperOf(session, result.status === "unsat" ? undefined : optimum),
    };
  } catch (error) {
    if (!(error instanceof Shortage)) throw error;
    return {
      result: toResult(error.answer, call.deadline) as OptimumResult<Cost>,
      keptProof: () => error.keptProof,
    };
  } finally {
    session.close();
  }
}

/** With an optimum, a new run of the session refutes that any of its cores is broken. So no engine outlives the call. */
function keeperOf(session: Session, optimum: Optimum | undefined): ProofKeeper {
  let isRefuted = false;
  return () => {
    if (optimum && !isRefuted) {
      const claim = Int32Array.of(optimum.claimBetter());
      if (runToEnd(session.solve(optimum.formula.assuming(claim), {})).status !== "unsat")
        throw new Refusal("a model breaks a core of the objective");
      isRefuted = true;
    }
    session.close();
    return session.keptProof;
  };
}
