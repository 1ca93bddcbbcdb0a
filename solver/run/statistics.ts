// The engine's counters as users get them.

import { ORIGIN_COUNT, Origin } from "../../proof/steps/origin.js";
import type { Statistics } from "../statistics.js";
import { newStatistics, STATISTIC_NAMES } from "../statistics.js";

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

const ORIGINS = Array.from({ length: ORIGIN_COUNT }, (_, origin) => Origin[origin]);
const NO_STEPS = Object.fromEntries(ORIGINS.map((name) => [name, 0]));

/** Without an engine, all counts are zero. */
export function statisticsOf(engine?: Counting): RunStatistics {
  const steps = engine?.stepsByOrigin() ?? new Float64Array(ORIGIN_COUNT);
  const proofSteps = { ...NO_STEPS };
  for (let origin = 0; origin < ORIGIN_COUNT; origin++)
    if (steps[origin] !== 0) proofSteps[ORIGINS[origin]] = steps[origin];
  const counts = engine?.statistics() ?? newStatistics();
  // `counts` is a fresh object, and copying it would be a twentieth of a short call.
  return Object.assign(counts, ratiosOf(counts), { proofSteps });
}

/** The statistics of several engines as one. */
export function sumOfStatistics(all: readonly RunStatistics[]): RunStatistics {
  const sum = (count: (each: RunStatistics) => number): number =>
    all.reduce((total, each) => total + count(each), 0);
  const counts = newStatistics();
  for (const name of STATISTIC_NAMES) counts[name] = sum((each) => each[name]);
  const steps = Float64Array.from({ length: ORIGIN_COUNT }, (_, origin) =>
    sum((each) => each.proofSteps[Origin[origin]]),
  );
  return statisticsOf({ statistics: () => counts, stepsByOrigin: () => steps });
}

function ratiosOf(counts: Statistics): Ratios {
  const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
  return {
    vivifyImpact: ratio(counts.vivifiedLiterals, counts.vivifyAttemptedLiterals),
    vivifyCost: ratio(counts.vivifyPropagations, counts.propagations - counts.vivifyPropagations),
    vivifyLiveShare: ratio(counts.vivifyAttempts, counts.conflicts),
  };
}
