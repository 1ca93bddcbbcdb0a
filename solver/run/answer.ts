// What a run of the solver comes to.

import type { BareConclusion, Conclusion } from "../../checker/kernel/index.js";
import type { EngineName } from "../host/handle.js";
import type { RunStatistics } from "./statistics.js";
import { statisticsOf } from "./statistics.js";

interface Effort {
  readonly engine: EngineName;
  readonly statistics: RunStatistics;
}

export type Answer = Conclusion & Effort;
/** It has no array of the model, unless that was wanted. */
export type AnyAnswer = (Conclusion | BareConclusion) & Effort;

export const unknown = (reason: "aborted" | "conflict limit"): Conclusion => ({
  status: "unknown",
  certified: false,
  reason,
});

/** Without statistics, the run was stopped before it had an engine. */
export function aborted(run: { engine: EngineName; statistics?: RunStatistics }): Answer {
  return { ...unknown("aborted"), engine: run.engine, statistics: run.statistics ?? statisticsOf() };
}
