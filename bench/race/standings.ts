// The race's results as text.

import { formatMemory, formatRatio, formatTable } from "../common/table.js";
import { isSolved, type Result } from "./judge.js";
import type { Summary } from "./score.js";

/** There is no result for an entrant that skipped the formula. */
export function formatResult(result: Result | undefined): string {
  if (!result) return "-";
  if (isSolved(result)) return result.seconds.toFixed(2);
  return result.fault ? result.outcome.toUpperCase() : result.outcome;
}

export function formatSummaries(summaries: readonly Summary[], heats: number): string {
  const ours = summaries.find(({ solver }) => solver === "qedsat");
  const columns: [string, (summary: Summary) => string | undefined][] = [
    ["", ({ solver }) => solver],
    [`solved of ${heats}`, ({ sat, unsat }) => `${sat + unsat}`],
    ["sat", ({ sat }) => `${sat}`],
    ["unsat", ({ unsat }) => `${unsat}`],
    ["faults", ({ faults }) => `${faults}`],
    ["largest peak", ({ largestMegabytes }) => formatMemory(largestMegabytes)],
    ["median peak", ({ medianMegabytes }) => formatMemory(medianMegabytes)],
    ["score, all", ({ score }) => score?.toFixed(3)],
    ["qedsat's over this", ({ score }) => formatRatio(ours?.score, score)],
    ["score, unsat", ({ unsatScore }) => unsatScore?.toFixed(3)],
    ["qedsat's over this", ({ unsatScore }) => formatRatio(ours?.unsatScore, unsatScore)],
  ];
  return formatTable([
    columns.map(([heading]) => heading),
    ...summaries.map((summary) => columns.map(([, cell]) => cell(summary) ?? "-")),
  ]);
}
