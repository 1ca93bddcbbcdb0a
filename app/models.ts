// Finds the models for the kernel's `ModelList`, which blocks each of them and says when the list is complete.

import { StoppedError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { Conclusion, Listed, SealedFormula } from "../checker/kernel/index.js";
import { ModelList } from "../checker/kernel/index.js";
import { copyVariables } from "../checker/kernel/readers/index.js";
import { MemoryOutgrown, OUTGROWN_NOTICE } from "../solver/host/outgrown.js";
import { statisticsOf } from "../solver/run/statistics.js";
import { Call, stopReason } from "./call.js";
import { CheckedRun } from "./checked-run.js";
import type { ModelsOptions } from "./options.js";
import type { SolveSettings } from "./session.js";
import type { ModelCount } from "./types.js";

/** Makes an item of the list from a model, and from what the check of that model has concluded. */
type Present<Item> = (model: Listed, conclusion: Conclusion) => Item;

/** Refuses bad options at once. Unless they choose variables, models differ in any up to `declared`, or that occurs. */
export function listModels<Item>(
  clauses: SealedFormula,
  declared: number,
  settings: SolveSettings,
  options: ModelsOptions,
  present: Present<Item>,
  onNamed?: (literals: ArrayLike<number>) => void,
): AsyncGenerator<Item, ModelCount, void> {
  const call = new Call(options);
  const formula = clauses.assuming(call.assumptions);
  const over =
    options.over === undefined ? variablesOf(formula, declared) : copyVariables(options.over, "over");
  for (const literals of [call.assumptions, call.settings.phases ?? [], over]) onNamed?.(literals);
  return listing(formula, over, settings, call, present);
}

/** The variables from 1 to `declared`, and all others that occur, ascending. */
function variablesOf(formula: SealedFormula, declared: number): Int32Array {
  const others = new Set<number>();
  for (const literals of [formula.words(), formula.assumptions() ?? []])
    for (const literal of literals) if (Math.abs(literal) > declared) others.add(Math.abs(literal));
  const all = new Int32Array(declared + others.size).map((_, index) => index + 1);
  all.set(Int32Array.from(others).sort(), declared);
  return all;
}

async function* listing<Item>(
  base: SealedFormula,
  over: Int32Array,
  settings: SolveSettings,
  call: Call,
  present: Present<Item>,
): AsyncGenerator<Item, ModelCount, void> {
  // Added variables would have to be decided again for each model, which doubles the work on a puzzle.
  const own = {
    ...settings,
    options: { ...settings.options, factor: false },
    isIncremental: true,
    keepsHistory: false,
  };
  const list = new ModelList(base, over);
  const { conflictLimit } = call.settings;
  let checked: CheckedRun | undefined;

  function* next(): Task<{ item: Item } | ModelCount> {
    // Lets a stop that is already due take effect.
    yield;
    const { formula } = list;
    const isFirst = !checked;
    checked ??= yield* CheckedRun.start(formula, own);
    const { run } = checked;
    const left = conflictLimit && Math.max(0, conflictLimit - run.engine.statistics().conflicts);
    const limited = { ...call.settings, conflictLimit: left };
    if (isFirst) yield* run.freeze(formula, over);
    const claim = yield* isFirst ? run.solve(formula, limited) : run.solveBlocked(formula, limited);
    if (claim.status === "conflict limit") throw new StoppedError(claim.status);
    const conclusion = yield* checked.certify(claim.status === "sat" ? list.base : formula, claim);
    if (claim.status === "sat") return { item: present(list.add(checked.evidence), conclusion) };
    const { certified } = list.complete(checked.evidence);
    return { count: list.count, certified, statistics: statisticsOf(run.engine) };
  }

  /** For a run that has made too many calls to replay them. The list's formula tells a new one what has been found. */
  function nextInJs(error: unknown): Promise<{ item: Item } | ModelCount> {
    if (!(error instanceof MemoryOutgrown)) throw error;
    checked?.close();
    checked = undefined;
    own.engine = "js";
    own.onNotice?.(OUTGROWN_NOTICE);
    return call.run(next());
  }

  try {
    for (;;) {
      const found = await call.run(next()).catch(nextInJs);
      if ("count" in found) return found;
      yield found.item;
    }
  } catch (error) {
    throw isAbort(error, call.deadline) ? new StoppedError(stopReason(call.deadline)) : error;
  } finally {
    checked?.close();
  }
}
