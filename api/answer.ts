// What a run of the solver comes to.

import { ORIGIN_COUNT, Origin } from "../proof/origin.js";
import type { EngineHandle, EngineName } from "../solver/host/handle.js";
import type { Statistics } from "../solver/statistics.js";
import { newStatistics } from "../solver/statistics.js";

/** What Luo et al. report of vivification. Each is 0 while its divisor is. */
export const RATIOS = {
  vivifyImpact: "the share of the tried clauses' literals that vivification removed",
  vivifyCost: "propagations in vivification for each other one",
  vivifyLiveShare: "the share of learned clauses that vivification tried",
};

type Ratios = Record<keyof typeof RATIOS, number>;

export type RunStatistics = Statistics &
  Ratios & {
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
  const counts = engine?.statistics() ?? newStatistics();
  return { ...counts, ...ratiosOf(counts), proofSteps };
}

function ratiosOf(counts: Statistics): Ratios {
  const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
  return {
    vivifyImpact: ratio(counts.vivifiedLiterals, counts.vivifyAttemptedLiterals),
    vivifyCost: ratio(counts.vivifyPropagations, counts.propagations - counts.vivifyPropagations),
    vivifyLiveShare: ratio(counts.vivifyAttempts, counts.conflicts),
  };
}
