// Simplifies a formula and stops. The kernel checks every step, so what is left follows from the formula.

import type { Task } from "../../base/task.js";
import { isAbort } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import type { Answer, Conclusion } from "../answer.js";
import { aborted, unknown } from "../answer.js";
import { certifiedModel, certifiedRefutation } from "../certified.js";
import { Run } from "../run.js";
import type { SolveSettings } from "../settings.js";
import { statisticsOf } from "../statistics.js";

const NO_WORDS = new Int32Array(0);

export interface Simplified {
  readonly answer: Answer;
  /** Each clause is closed by 0. Absent after an abort. */
  readonly words?: Int32Array;
}

/** With a conflict limit, it searches that long first. Nothing is left of a formula that then has a model. */
export function* simplifying(formula: SealedFormula, settings: SolveSettings): Task<Simplified> {
  let run: Run | undefined;
  try {
    run = yield* Run.start(formula, settings);
    const { certifier, engine } = run;
    const claim = settings.conflictLimit ? yield* run.solve(formula, settings) : undefined;
    const isOpen = claim === undefined || claim.status === "conflict limit";
    const words = isOpen ? yield* run.simplify(formula) : undefined;
    if (certifier?.finish) yield* certifier.finish();
    const result = (conclusion: Conclusion, left: Int32Array): Simplified => ({
      answer: { ...conclusion, engine: engine.name, statistics: statisticsOf(engine) },
      words: left,
    });
    if (words) return result(unknown("conflict limit"), words);
    if (claim?.status === "sat")
      return result(
        certifier ? yield* certifiedModel(formula, claim.model) : { ...claim, certified: false },
        NO_WORDS,
      );
    const evidence = certifier?.refute && (yield* certifier.refute(NO_WORDS, 0));
    const refuted = evidence && certifiedRefutation(formula, evidence);
    return result(refuted ?? { status: "unsat", certified: false }, Int32Array.of(0));
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    return { answer: aborted(settings) };
  } finally {
    run?.certifier?.close?.();
  }
}
