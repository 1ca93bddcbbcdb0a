// Simplifies a formula and stops. The kernel checks every step, so what is left follows from the formula.

import type { Task } from "../../base/task.js";
import { isAbort } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import type { Answer, Conclusion } from "../answer.js";
import { aborted, unknown } from "../answer.js";
import { certifiedRefutation } from "../certified.js";
import { Run } from "../run.js";
import type { SolveSettings } from "../settings.js";
import { statisticsOf } from "../statistics.js";

export interface Simplified {
  readonly answer: Answer;
  /** Each clause is closed by 0. Absent after an abort. */
  readonly words?: Int32Array;
}

export function* simplifying(formula: SealedFormula, settings: SolveSettings): Task<Simplified> {
  let run: Run | undefined;
  try {
    run = yield* Run.start(formula, settings);
    const { certifier, engine } = run;
    const words = yield* run.simplify(formula);
    if (certifier?.finish) yield* certifier.finish();
    let conclusion: Conclusion = words ? unknown("conflict limit") : { status: "unsat", certified: false };
    if (!words && certifier?.refute)
      conclusion = certifiedRefutation(formula, yield* certifier.refute(new Int32Array(0), 0));
    return {
      answer: { ...conclusion, engine: engine.name, statistics: statisticsOf(engine) },
      words: words ?? Int32Array.of(0),
    };
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    return { answer: aborted(settings) };
  } finally {
    run?.certifier?.close?.();
  }
}
