// Sums up one solver's results. The score is a geometric mean of wall times shifted by one second,
// so that neither the easiest formulas nor the hardest decide it. Lower is better.

import type { Judgement, Result } from "./judge.js";

export interface Summary {
  readonly solver: string;
  readonly sat: number;
  readonly unsat: number;
  readonly faults: number;
  /** Missing if the solver sat out some formula, since it could not be compared then. */
  readonly score: number | undefined;
  readonly unsatScore: number | undefined;
  readonly largestMegabytes: number | undefined;
  readonly medianMegabytes: number | undefined;
}

/** exp(mean(ln(t + 1))) - 1, where anything short of a good answer counts as twice the limit. */
export function score(
  results: readonly Pick<Result, "outcome" | "seconds">[],
  limitSeconds: number,
): number | undefined {
  if (results.length === 0) return undefined;
  const times = results.map(({ outcome, seconds }) =>
    outcome === "sat" || outcome === "unsat" ? seconds : 2 * limitSeconds,
  );
  return Math.expm1(times.reduce((sum, time) => sum + Math.log1p(time), 0) / times.length);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function summarize(solver: string, formulas: readonly Judgement[], limitSeconds: number): Summary {
  const resultsOn = (some: readonly Judgement[]) =>
    some.flatMap(({ results }) => results).filter((result) => result.solver === solver);
  const results = resultsOn(formulas);
  const peaks = results.flatMap(({ peakMegabytes }) => peakMegabytes ?? []);
  return {
    solver,
    sat: results.filter(({ outcome }) => outcome === "sat").length,
    unsat: results.filter(({ outcome }) => outcome === "unsat").length,
    faults: results.filter(({ fault }) => fault).length,
    score: results.length === formulas.length ? score(results, limitSeconds) : undefined,
    unsatScore: score(resultsOn(formulas.filter(({ status }) => status === "unsat")), limitSeconds),
    largestMegabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    medianMegabytes: peaks.length > 0 ? median(peaks) : undefined,
  };
}
