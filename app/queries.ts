// The library's side of `models` and `minimize`.

import { ArgumentError, StoppedError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { isAbort, runInTurns } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { Best, SealedFormula, Terms } from "../checker/kernel/index.js";
import { copyObjective } from "../checker/kernel/readers/index.js";
import type { SolveSettings } from "../solver/run/settings.js";
import type { Call } from "./call.js";
import { stopReason, toArray, toResult } from "./call.js";
import type { Minimized } from "./minimize.js";
import { minimize } from "./minimize.js";
import type { Listed } from "./models.js";
import { ModelLister } from "./models.js";
import type { Cost, Improvement, ModelCount, Optimum, Unknown, Unsatisfiable } from "./types.js";

/** The variables from 1 to `declared`, and all others that occur, ascending. */
export function variablesOf(formula: SealedFormula, declared: number): Int32Array {
  const others = new Set<number>();
  for (const literals of [formula.words(), formula.assumptions() ?? []])
    for (const literal of literals) if (Math.abs(literal) > declared) others.add(Math.abs(literal));
  const all = new Int32Array(declared + others.size).map((_, index) => index + 1);
  all.set(Int32Array.from(others).sort(), declared);
  return all;
}

export async function* listModels(
  formula: SealedFormula,
  over: Int32Array,
  settings: SolveSettings,
  { deadline, settings: call }: Pick<Call, "deadline" | "settings">,
  part: keyof Listed = "chosen",
): AsyncGenerator<number[], ModelCount, void> {
  const lister = new ModelLister(formula, over, settings, call);
  try {
    for (;;) {
      const next = await runInTurns(lister.next(), eventLoopTurn, deadline);
      const { count, certified } = lister;
      if (next === "end") return { count, certified, statistics: lister.statistics() };
      if (next === "conflict limit") throw new StoppedError(next);
      yield toArray(next[part]);
    }
  } catch (error) {
    throw isAbort(error, deadline) ? new StoppedError(stopReason(deadline)) : error;
  } finally {
    lister.close();
  }
}

export interface Objectives {
  readonly list: readonly Terms[];
  /** Whether the user gave a list, and so gets a list of costs. */
  readonly isList: boolean;
}

export function copyObjectives(given: unknown): Objectives {
  if (!Array.isArray(given))
    throw new ArgumentError("minimize needs an array of [weight, literal], or an array of such arrays");
  const isList = Array.isArray(given[0]) && (given[0].length === 0 || Array.isArray(given[0][0]));
  const list = isList
    ? Array.from(given, (terms, index) => copyObjective(terms, `objectives[${index}]`))
    : [copyObjective(given, "objective")];
  return { list, isList };
}

export function* minimizing(
  formula: SealedFormula,
  { list, isList }: Objectives,
  settings: SolveSettings,
  call: Call,
  onModel: ((improvement: Improvement<Cost>) => void) | undefined,
): Task<{ result: Optimum<Cost>; keptProof: Minimized["keptProof"] }> {
  const shown = ({ costs, model }: Best): Improvement<Cost> => ({
    cost: isList ? [...costs] : costs[0],
    model: toArray(model),
  });
  const { answer, best, keptProof } = yield* minimize(formula, list, settings, call.settings, (better) =>
    onModel?.(shown(better)),
  );
  if (answer.status === "optimal") return { result: { ...answer, ...shown(best as Best) }, keptProof };
  const last = toResult(answer, call.deadline) as Unsatisfiable | Unknown;
  return { result: best ? { ...last, ...shown(best) } : last, keptProof };
}
