// What a run of the solver comes to.

import { ORIGIN_COUNT, Origin } from "../proof/origin.js";
import type { EngineHandle, EngineName } from "../solver/host/handle.js";
import type { Statistics } from "../solver/statistics.js";
import { newStatistics } from "../solver/statistics.js";

export type RunStatistics = Statistics & {
  /** Derived clauses, by the technique that derived them. */
  readonly proofSteps: Readonly<Record<string, number>>;
};

/** `certified` says that the kernel has accepted the model or the proof. */
export type Finding =
  | { readonly status: "sat"; readonly certified: boolean; readonly model: Int32Array }
  | { readonly status: "unsat"; readonly certified: boolean }
  | { readonly status: "unknown"; readonly certified: false; readonly reason: "aborted" | "conflict limit" };

export type Answer = Finding & { readonly engine: EngineName; readonly statistics: RunStatistics };

export const ABORTED: Finding = { status: "unknown", certified: false, reason: "aborted" };

/** Without an engine, all counts are zero. */
export function statisticsOf(engine?: EngineHandle): RunStatistics {
  const steps = engine?.stepsByOrigin() ?? new Float64Array(ORIGIN_COUNT);
  const proofSteps = Object.fromEntries(Array.from(steps, (count, origin) => [Origin[origin], count]));
  return { ...(engine?.statistics() ?? newStatistics()), proofSteps };
}
