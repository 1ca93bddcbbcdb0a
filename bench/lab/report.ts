// The laboratory's tables. `labels` name the contenders in order, and may leave out those at the end.

import { sum } from "../common/figures.js";
import { formatTable } from "../common/table.js";
import { type FormulaRuns, statusOf } from "./formula-runs.js";
import { type Estimate, estimate } from "./interval.js";
import { isStopped, type Measure, ratio, SHIFTS, typicalCost } from "./ratios.js";
import { CLOCK, type CountedRun } from "./trials.js";

const BASELINE = 0;
const GAIN_MEASURES: readonly Measure[] = ["conflicts", "ticks", "ticks/conflict", "seconds"];
const LOSS_MEASURES: readonly Measure[] = ["seconds", "conflicts", "seconds/conflict"];
const COUNTERS = ["conflicts", "ticks"] as const;

const formatCount = (count: number) => Math.round(count).toLocaleString("en-US");
const marked = (runs: readonly CountedRun[], cell: string) => (runs.some(isStopped) ? `>${cell}` : cell);
const solvedOf = (runs: readonly CountedRun[]) =>
  `${runs.filter((run) => !isStopped(run)).length}/${runs.length}`;
const runsOf = (entries: readonly FormulaRuns[], contender: number) =>
  entries.flatMap(({ runs }) => runs[contender]);

const formatEstimate = ({ mean, interval }: Estimate) =>
  mean.toFixed(3) + (interval ? ` [${interval.map((end) => end.toFixed(3)).join(", ")}]` : "");

export const formulaHeader = (labels: readonly string[]) => [
  "formula",
  "status",
  ...labels.flatMap((label) => COUNTERS.map((counter) => `${label} ${counter}`)),
];

/** The baseline's counters, and the others' ratios to them. */
export function formulaRow(entry: FormulaRuns, labels: readonly string[]): string[] {
  const baseline = entry.runs[BASELINE];
  const others = entry.runs.slice(1, labels.length);
  return [
    entry.formula.name,
    statusOf(entry) ?? "?",
    ...COUNTERS.map((counter) => marked(baseline, formatCount(typicalCost(counter, baseline)))),
    ...others.flatMap((runs) =>
      COUNTERS.map((counter) => marked(runs, ratio(counter, runs, baseline).toFixed(3))),
    ),
  ];
}

/** A formula is one sample, because its trials are not independent of each other. */
function meansTable(
  entries: readonly FormulaRuns[],
  labels: readonly string[],
  reference: number,
  measures: readonly Measure[],
): string {
  const groups = ["all", "sat", "unsat"]
    .map((group) => ({ group, members: entries.filter((each) => ["all", statusOf(each)].includes(group)) }))
    .filter(({ members }) => members.length > 0);
  const rows = labels.flatMap((label, contender) =>
    contender === reference
      ? []
      : groups.map(({ group, members }) => [
          `${label}, ${group}`,
          String(members.length),
          `${solvedOf(runsOf(members, contender))} vs ${solvedOf(runsOf(members, reference))}`,
          ...measures.map((measure) =>
            formatEstimate(
              estimate(members.map(({ runs }) => ratio(measure, runs[contender], runs[reference]))),
            ),
          ),
        ]),
  );
  return formatTable([["", "formulas", "runs solved", ...measures], ...rows]);
}

export const formatGains = (entries: readonly FormulaRuns[], labels: readonly string[]) =>
  `Ratios to the baseline:\n${meansTable(entries, labels, BASELINE, GAIN_MEASURES)}`;

/** Kissat is the contender after those of `labels`. */
export function formatLosses(entries: readonly FormulaRuns[], labels: readonly string[]): string {
  const kissat = labels.length;
  const header = [
    "formula",
    "kissat conflicts",
    "kissat seconds",
    ...labels.flatMap((label) => LOSS_MEASURES.map((measure) => `${label} ${measure}`)),
  ];
  const rows = entries.map(({ formula, runs }) => [
    formula.name,
    marked(runs[kissat], formatCount(typicalCost("conflicts", runs[kissat]))),
    marked(runs[kissat], typicalCost("seconds", runs[kissat]).toFixed(2)),
    ...runs.slice(0, kissat).flatMap((own) =>
      LOSS_MEASURES.map((measure) => {
        const cell = ratio(measure, own, runs[kissat]).toFixed(2);
        // A stopped run still shows what a conflict costs.
        return measure === "seconds/conflict" ? cell : marked(own, cell);
      }),
    ),
  ]);
  const means = meansTable(entries, labels, kissat, LOSS_MEASURES);
  return `Ratios to Kissat, where seconds = conflicts × seconds/conflict:\n${formatTable([header, ...rows])}\n\n${means}`;
}

/** What was really spent, with no shift and no doubling. */
export function formatTotals(
  entries: readonly FormulaRuns[],
  labels: readonly string[],
  conflictLimit: number,
): string {
  const rows = labels.map((label, contender) => {
    const runs = runsOf(entries, contender);
    const [seconds, ticks] = [sum(runs.map((run) => run.seconds)), sum(runs.map((run) => run.ticks))];
    const outOfTime = runs.filter((run) => isStopped(run) && run.conflicts < conflictLimit);
    const nanosecondsPerTick = ticks > 0 ? ((1e9 * seconds) / ticks).toFixed(1) : "-";
    return [label, solvedOf(runs), String(outOfTime.length), seconds.toFixed(1), nanosecondsPerTick];
  });
  return formatTable([["", "runs solved", "out of time", `${CLOCK} seconds`, "ns/tick"], ...rows]);
}

export const METHOD = [
  "Ratios are geometric means with 95% confidence intervals; below 1 is better.",
  `Shifts: ${formatCount(SHIFTS.conflicts)} conflicts, ${formatCount(SHIFTS.ticks)} ticks, ${SHIFTS.seconds} s.`,
  "A > marks a stopped run, which counts twice. The counters of a run out of time depend on the machine.",
].join("\n");
