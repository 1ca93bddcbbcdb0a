// Simplifies a formula and stops. The kernel checks every step, so what is left follows from the formula.

import type { Task } from "../base/task.js";
import type { SealedFormula } from "../checker/kernel/index.js";
import type { Answer } from "../solver/run/answer.js";
import type { Claim } from "../solver/run/claim.js";
import type { CallSettings } from "../solver/run/settings.js";
import { statisticsOf } from "../solver/run/statistics.js";
import type { CheckedRun } from "./checked-run.js";

const NO_WORDS = new Int32Array(0);

/**
 * Returns the clauses that are left, each closed by 0. With a conflict limit, it searches that long first.
 * Nothing is left of a formula that then has a model.
 */
export function* simplifying(
  checked: CheckedRun,
  formula: SealedFormula,
  call: CallSettings,
): Task<{ answer: Answer; words: Int32Array }> {
  const { run } = checked;
  let claim: Claim = call.conflictLimit ? yield* run.solve(formula, call) : { status: "conflict limit" };
  let words: Int32Array | undefined = claim.status === "sat" ? NO_WORDS : undefined;
  if (claim.status === "conflict limit") words = yield* run.simplify(formula);
  if (!words) claim = { status: "unsat", core: NO_WORDS };
  const conclusion = yield* checked.certify(formula, claim);
  yield* checked.finish();
  const answer = { ...conclusion, engine: run.engine.build, statistics: statisticsOf(run.engine) };
  return { answer, words: words ?? Int32Array.of(0) };
}
