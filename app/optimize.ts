// Finds an optimum on a session of its own. The search's word counts only for a stop: the rest is the kernel's.

import { ArgumentError } from "../base/errors.js";
import type { Best, SealedFormula } from "../checker/kernel/index.js";
import { Optimum } from "../checker/kernel/index.js";
import { copyObjective } from "../checker/kernel/readers/index.js";
import { CoreSearch } from "../optimize/minimize.js";
import { Series } from "../optimize/series.js";
import { Call, toArray, toResult } from "./call.js";
import type { MinimizeOptions } from "./options.js";
import type { SolveSettings } from "./session.js";
import { Session } from "./session.js";
import type { Cost, Improvement, Optimum as OptimumResult } from "./types.js";

/** `objectives` is one or a list, as the user gave it. A list gets a list of costs. `onNamed` hears of the call's literals. */
export async function optimize(
  formula: SealedFormula,
  objectives: unknown,
  settings: SolveSettings,
  { onModel, ...options }: MinimizeOptions<Cost>,
  onNamed: (literals: ArrayLike<number>) => void,
): Promise<{ result: OptimumResult<Cost>; keptProof: Session["keptProof"] }> {
  const call = new Call(options);
  if (!Array.isArray(objectives))
    throw new ArgumentError("minimize needs an array of [weight, literal], or an array of such arrays");
  const [first] = objectives;
  const isList = Array.isArray(first) && (first.length === 0 || Array.isArray(first[0]));
  const list = isList
    ? Array.from(objectives, (terms, index) => copyObjective(terms, `objectives[${index}]`))
    : [copyObjective(objectives, "objective")];
  for (const literals of [
    call.assumptions,
    call.settings.phases ?? [],
    ...list.map((terms) => terms.map(([, literal]) => literal)),
  ])
    onNamed(literals);
  const optimum = new Optimum(formula.assuming(call.assumptions), list, call.settings.phases);
  const session = new Session({ ...settings, isIncremental: true });
  function best(): Improvement<Cost> {
    const { costs, model } = optimum.best as Best;
    return { cost: isList ? [...costs] : costs[0], model: toArray(model) };
  }
  try {
    const series = new Series(session, call.settings);
    const last = await call.run(new CoreSearch(series, optimum, list, () => onModel?.(best())).run());
    const { engine, statistics } = last;
    const answer =
      last.status === "unknown" ? last : { ...optimum.conclude(session.evidence), engine, statistics };
    const ending = answer.status === "optimal" ? answer : toResult(answer, call.deadline);
    return {
      result: { ...ending, ...(optimum.best && best()) } as OptimumResult<Cost>,
      keptProof: session.keptProof,
    };
  } finally {
    session.close();
  }
}
