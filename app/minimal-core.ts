// Solves, and makes the core of a refutation minimal: first its assumptions, and then its clauses. The cores, and what
// is said of them, come from the kernel's `MinimalCore`.

import type { Task } from "../base/task.js";
import { isAbort } from "../base/task.js";
import { Checker } from "../checker/feed/checker.js";
import type { CoreConclusion, SealedFormula } from "../checker/kernel/index.js";
import { MinimalCore } from "../checker/kernel/index.js";
import { minimalAssumptions, minimalClauses } from "../optimize/minimal.js";
import { Series } from "../optimize/series.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings } from "../solver/run/settings.js";
import { Session } from "./session.js";

/** The core may rest freely on the assumptions of `background`. `ofClauses` needs a session that keeps its history. */
export function* minimalCore(
  session: Session,
  formula: SealedFormula,
  call: CallSettings,
  background: readonly number[],
  ofClauses: boolean,
): Task<Answer & Partial<CoreConclusion>> {
  const series = new Series(session, call, session.conflicts());
  const first = yield* series.solve(formula, Infinity, call.phases);
  if (first.status !== "unsat") return first;
  const core = MinimalCore.ofAssumptions(formula, session.evidence, background);
  yield* minimalAssumptions(series, core, formula.length);
  const { statistics } = series.lastAnswer ?? first;
  const answer = { ...first, statistics, ...core.conclusion };
  const kept = session.keptProof;
  if (!ofClauses || !kept) return answer;

  const apart = new Session({
    ...session.settings,
    proof: undefined,
    isIncremental: true,
    keepsHistory: false,
  });
  try {
    // After a stop, the kept proof may be that of an earlier core. This lets the stop take effect.
    yield;
    const { formula: whole, proof } = yield* kept.history.cut(kept.call);
    const indices = Array.from(proof.core(), (id) => id - 1).filter((index) => index < formula.clauseCount);
    // The constraint and the failed assumptions follow the formula's clauses, and stay whether or not they are used.
    const ids = indices.map((index) => index + 1);
    for (let id = formula.clauseCount + 1; id <= whole.clauseCount; id++) ids.push(id);
    const clauses = yield* core.withClauses(indices, function* (chosen) {
      const checker = new Checker(chosen, "js");
      yield* proof.confirmCore(checker, ids);
      return yield* checker.refute();
    });
    const rest = { ...call, conflictLimit: Math.max(0, series.conflictsLeft) };
    if (answer.minimal) yield* minimalClauses(new Series(apart, rest), clauses);
    return { ...answer, ...clauses.conclusion };
  } catch (error) {
    if (!isAbort(error, call.signal)) throw error;
    // All the clauses are a core too.
    return {
      ...answer,
      minimal: false,
      clauseCore: Array.from({ length: formula.clauseCount }, (_, index) => index),
    };
  } finally {
    apart.close();
  }
}
