// The race's results as text.

import { formatMemory, formatRatio, formatTable } from "../common/table.js";
import { isSolved, type Result } from "./judge.js";
import type { Summary } from "./score.js";

/** The most that qedsat's score, with checking on, is meant to be as a multiple of a rival's. */
const GOALS = [
  { rival: "kissat", over: "score", most: 1.7 },
  { rival: "cadical+lrat-trim", over: "unsatScore", most: 1.2 },
  { rival: "cadical+cake_lpr", over: "unsatScore", most: 0.7 },
  { rival: "kissat+drat-trim", over: "unsatScore", most: 1.0 },
  { rival: "logic-solver", over: "score", most: 0.5 },
  { rival: "qedsat-no-check", over: "unsatScore", most: 1.2 },
] as const;

/** There is no result for an entrant that skipped the formula. */
export function formatResult(result: Result | undefined): string {
  if (!result) return "-";
  if (isSolved(result)) return result.seconds.toFixed(2);
  return result.fault ? result.outcome.toUpperCase() : result.outcome;
}

const summaryOf = (summaries: readonly Summary[], name: string) =>
  summaries.find(({ solver }) => solver === name);

export function formatSummaries(summaries: readonly Summary[], heats: number): string {
  const ours = summaryOf(summaries, "qedsat");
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

/** Only the goals for which both sides have a score. */
export function formatGoals(summaries: readonly Summary[]): string | undefined {
  const rows = GOALS.flatMap(({ rival, over, most }) => {
    const [ours, theirs] = ["qedsat", rival].map((name) => summaryOf(summaries, name)?.[over]);
    if (!ours || !theirs) return [];
    const figures = [ours.toFixed(3), theirs.toFixed(3), formatRatio(ours, theirs), most.toFixed(1)];
    return [
      [rival, over === "score" ? "all" : "unsat", ...figures, ours / theirs <= most ? "met" : "missed"],
    ];
  });
  if (rows.length === 0) return undefined;
  return formatTable([["against", "formulas", "ours", "theirs", "ratio", "goal", ""], ...rows]);
}
