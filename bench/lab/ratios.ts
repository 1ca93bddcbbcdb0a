// Compares two contenders' runs on one formula, trial by trial. Each cost is shifted once and every
// measure is made of the shifted costs, so the ratio of seconds is exactly that of conflicts times
// that of seconds per conflict, and likewise for ticks.

import { geometricMean } from "./interval.js";
import type { CountedRun } from "./trials.js";

type Costs = Omit<CountedRun, "status">;

/** About the costs of one very short run, so that formulas solved at once do not decide a mean. */
export const SHIFTS: Costs = { conflicts: 1000, ticks: 2_000_000, seconds: 0.1 };

const MEASURES = {
  conflicts: ({ conflicts }: Costs) => conflicts,
  ticks: ({ ticks }: Costs) => ticks,
  seconds: ({ seconds }: Costs) => seconds,
  "ticks/conflict": ({ ticks, conflicts }: Costs) => ticks / conflicts,
  "seconds/conflict": ({ seconds, conflicts }: Costs) => seconds / conflicts,
};

export type Measure = keyof typeof MEASURES;

export const isStopped = ({ status }: CountedRun) => status === "unknown";

/** A stopped run counts as twice what it reached. */
function shiftedCosts(run: CountedRun): Costs {
  const shifted = (cost: keyof Costs) => (isStopped(run) ? 2 : 1) * run[cost] + SHIFTS[cost];
  return { conflicts: shifted("conflicts"), ticks: shifted("ticks"), seconds: shifted("seconds") };
}

const meanOf = (measure: Measure, runs: readonly CountedRun[]) =>
  geometricMean(runs.map((run) => MEASURES[measure](shiftedCosts(run))));

/** The shifted geometric mean over the trials. Rounding could leave it just below zero. */
export const typicalCost = (cost: keyof Costs, runs: readonly CountedRun[]) =>
  Math.max(0, meanOf(cost, runs) - SHIFTS[cost]);

/** The geometric mean of the trials' ratios. Both lists hold the same trials. */
export const ratio = (measure: Measure, runs: readonly CountedRun[], reference: readonly CountedRun[]) =>
  meanOf(measure, runs) / meanOf(measure, reference);
