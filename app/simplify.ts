// Simplifies a formula and stops. The kernel checks every step, so what is left follows from the formula.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import type { Claim } from "../solver/run/run.js";
import type { SolveSettings } from "../solver/run/settings.js";
import { statisticsOf } from "../solver/run/statistics.js";
import { CheckedRun } from "./checked-run.js";

const NO_WORDS = new Int32Array(0);

export interface Simplified {
  readonly answer: Answer;
  /** Each clause is closed by 0. Absent after an abort. */
  readonly words?: Int32Array;
}

/** With a conflict limit, it searches that long first. Nothing is left of a formula that then has a model. */
export function* simplifying(formula: SealedFormula, settings: SolveSettings): Task<Simplified> {
  let checked: CheckedRun | undefined;
  try {
    checked = yield* CheckedRun.start(formula, settings);
    const { run } = checked;
    let claim: Claim = settings.conflictLimit
      ? yield* run.solve(formula, settings)
      : { status: "conflict limit" };
    let words: Int32Array | undefined = claim.status === "sat" ? NO_WORDS : undefined;
    if (claim.status === "conflict limit") words = yield* run.simplify(formula);
    if (!words) claim = { status: "unsat", core: NO_WORDS, id: undefined };
    const conclusion = yield* checked.certify(formula, claim);
    yield* checked.finish();
    const answer = { ...conclusion, engine: run.engine.build, statistics: statisticsOf(run.engine) };
    return { answer, words: words ?? Int32Array.of(0) };
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    return { answer: aborted(settings) };
  } finally {
    checked?.close();
  }
}
