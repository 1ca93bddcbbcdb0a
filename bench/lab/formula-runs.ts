// All runs on one formula, and whether their answers agree.

import type { CorpusFormula, Status } from "../common/corpus.js";
import type { CountedRun } from "./trials.js";

export interface FormulaRuns {
  readonly formula: CorpusFormula;
  /** By contender, then by trial. The baseline is the first contender. */
  readonly runs: readonly (readonly CountedRun[])[];
}

const claimant = ({ runs }: FormulaRuns, status: Status) =>
  runs.findIndex((trials) => trials.some((run) => run.status === status));

/** Missing if nobody knows it. */
export function statusOf(entry: FormulaRuns): Status | undefined {
  return (["sat", "unsat"] as const).find((status) => claimant(entry, status) >= 0) ?? entry.formula.expected;
}

/** Shuffling keeps the status, so the answers of all trials must agree. */
export function contradictionIn(entry: FormulaRuns, names: readonly string[]): string | undefined {
  const [sat, unsat] = [claimant(entry, "sat"), claimant(entry, "unsat")];
  const { expected } = entry.formula;
  if (sat >= 0 && unsat >= 0) return `${names[unsat]} says unsat, but ${names[sat]} found a model`;
  if (sat >= 0 && expected === "unsat") return `${names[sat]} found a model, but the manifest says unsat`;
  if (unsat >= 0 && expected === "sat") return `${names[unsat]} says unsat, but the manifest says sat`;
  return undefined;
}
