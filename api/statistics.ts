// The engine's counters as users get them.

import { ORIGIN_COUNT, Origin } from "../proof/origin.js";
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

interface Counting {
  statistics(): Statistics;
  stepsByOrigin(): Float64Array;
}

/** Without an engine, all counts are zero. */
export function statisticsOf(engine?: Counting): RunStatistics {
  const steps = engine?.stepsByOrigin() ?? new Float64Array(ORIGIN_COUNT);
  const proofSteps: Record<string, number> = {};
  for (let origin = 0; origin < ORIGIN_COUNT; origin++) proofSteps[Origin[origin]] = steps[origin];
  const counts = engine?.statistics() ?? newStatistics();
  // `counts` is a fresh object, and copying it would be a twentieth of a short call.
  return Object.assign(counts, ratiosOf(counts), { proofSteps });
}

function ratiosOf(counts: Statistics): Ratios {
  const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
  return {
    vivifyImpact: ratio(counts.vivifiedLiterals, counts.vivifyAttemptedLiterals),
    vivifyCost: ratio(counts.vivifyPropagations, counts.propagations - counts.vivifyPropagations),
    vivifyLiveShare: ratio(counts.vivifyAttempts, counts.conflicts),
  };
}
