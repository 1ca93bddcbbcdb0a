// What a run of the solver comes to.

import type { EngineName } from "../solver/host/handle.js";
import type { RunStatistics } from "./statistics.js";
import { statisticsOf } from "./statistics.js";

/** `certified` says that the kernel has accepted the model or the proof. */
export type Conclusion =
  | { readonly status: "sat"; readonly certified: boolean; readonly model: Int32Array }
  | {
      readonly status: "unsat";
      readonly certified: boolean;
      /** The failed assumptions, if any were given. */
      readonly core?: Int32Array;
    }
  | { readonly status: "unknown"; readonly certified: false; readonly reason: "aborted" | "conflict limit" };

export type Answer = Conclusion & { readonly engine: EngineName; readonly statistics: RunStatistics };

export const unknown = (reason: "aborted" | "conflict limit"): Conclusion => ({
  status: "unknown",
  certified: false,
  reason,
});

/** Without statistics, the run was stopped before it had an engine. */
export function aborted(run: { engine: EngineName; statistics?: RunStatistics }): Answer {
  return { ...unknown("aborted"), engine: run.engine, statistics: run.statistics ?? statisticsOf() };
}
