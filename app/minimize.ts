// Finds an optimum on a session of its own. The search's word counts only for a stop: the rest is the kernel's.

import type { Task } from "../base/task.js";
import type { Best, OptimumConclusion, SealedFormula, Terms } from "../checker/kernel/index.js";
import { Optimum } from "../checker/kernel/index.js";
import { CoreSearch } from "../optimize/minimize.js";
import { Series } from "../optimize/series.js";
import type { Answer } from "../solver/run/answer.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import { Session } from "./session.js";

export interface Minimized {
  readonly answer:
    | (OptimumConclusion & Pick<Answer, "engine" | "statistics">)
    | (Answer & { status: "unknown" });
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
  const optimum = new Optimum(formula, objectives, call.phases);
  const session = new Session({ ...settings, isIncremental: true });
  try {
    const report = (): void => onBetter(optimum.best as Best);
    const last = yield* new CoreSearch(new Series(session, call), optimum, objectives, report).run();
    const { engine, statistics } = last;
    const answer =
      last.status === "unknown" ? last : { ...optimum.conclude(session.evidence), engine, statistics };
    return { answer, best: optimum.best, keptProof: session.keptProof };
  } finally {
    session.close();
  }
}
