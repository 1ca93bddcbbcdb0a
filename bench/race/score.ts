// Sums up one solver's results. The score is a geometric mean of wall times shifted by one second,
// so that neither the easiest formulas nor the hardest decide it. Lower is better.

import { median, sum } from "../common/figures.js";
import { isSolved, type Judgement, type Result } from "./judge.js";

export interface Summary {
  readonly solver: string;
  readonly sat: number;
  readonly unsat: number;
  readonly faults: number;
  /** Missing if the solver skipped a formula, since the scores would not be comparable. */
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
  const times = results.map((result) => (isSolved(result) ? result.seconds : 2 * limitSeconds));
  return Math.expm1(sum(times.map(Math.log1p)) / times.length);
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
