// Turns the runs into the papers' tables and plots.

import type { RunStatistics } from "../../solver/run/statistics.js";
import { sum } from "../common/figures.js";
import { cactusPlot, scatterPlot } from "../common/plots.js";
import { markdownTable } from "../common/table.js";
import { isSolved } from "../race/judge.js";
import { score } from "../race/score.js";
import { POINTS, type Reductions } from "./communities.js";
import type { Configuration } from "./configurations.js";
import * as plan from "./configurations.js";
import type { Run } from "./runs.js";

type Configurations = readonly Configuration[];
/** A configuration's runs, in the order of the corpus. */
type RunsOf = (configuration: Configuration) => Run[];

interface Measurements {
  readonly limit: number;
  readonly timed: RunsOf;
  readonly profiled: RunsOf;
  readonly counted: RunsOf;
  /** By point. */
  readonly communities: readonly Reductions[][];
}

const fixed = (value: number, digits: number) => (Number.isFinite(value) ? value.toFixed(digits) : "-");
const percent = (share: number) => (Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : "-");

/** Leaves out formulas on which the figure is undefined, as one solved without a conflict. */
function mean(values: readonly number[]): number {
  const defined = values.filter(Number.isFinite);
  return sum(defined) / defined.length;
}

const meanOver = (runs: readonly Run[], figure: (statistics: RunStatistics) => number) =>
  mean(runs.map(({ statistics }) => figure(statistics)));
const learnedSize = ({ learnedLiterals, conflicts }: RunStatistics) => learnedLiterals / conflicts;

function minimizationTable({ timed }: Measurements): string {
  const rows = plan.MINIMIZATIONS.map((minimize) => {
    const bySeed = plan.SEEDS.map((seed) => timed(plan.minimization(minimize, seed)));
    const runs = bySeed.flat();
    return [
      minimize,
      percent(meanOver(runs, (counts) => counts.minimizedLiterals / counts.deducedLiterals)),
      `${runs.filter(isSolved).length} (${bySeed.map((some) => some.filter(isSolved).length).join(", ")})`,
      fixed(sum(runs.map(({ seconds }) => seconds)), 0),
      fixed(mean(runs.map(({ peakMegabytes }) => peakMegabytes ?? Number.NaN)), 1),
    ];
  });
  const titles = ["Minimization", "Literals removed", "Solved (by seed)", "Seconds", "Mean peak MB"];
  return markdownTable(titles, rows);
}

function shorteningTable({ profiled }: Measurements): string {
  const rows = plan.SHORTENINGS.map((configuration) => [
    configuration.name,
    fixed(meanOver(profiled(configuration), learnedSize), 1),
    percent(meanOver(profiled(configuration), (counts) => counts.shorteningSeconds / counts.searchSeconds)),
  ]);
  return markdownTable(["Configuration", "Mean learned size", "Share of search time"], rows);
}

function lcmTable(title: string, configurations: Configurations, { counted }: Measurements): string {
  const rows = configurations.map((configuration) => {
    const runs = counted(configuration).filter(({ statistics }) => statistics.vivifyAttempts > 0);
    const figures = ["vivifyImpact", "vivifyCost", "vivifyLiveShare"] as const;
    return [configuration.name, ...figures.map((name) => percent(meanOver(runs, (counts) => counts[name])))];
  });
  return markdownTable([title, "Impact", "Cost", "Live share"], rows);
}

function communityTable({ communities }: Measurements): string {
  const rows = POINTS.map(({ modularity, variables }, point) => [
    ...[modularity, variables, communities[point].length].map(String),
    ...[0, 1, 2].map((column) => percent(mean(communities[point].map((shares) => shares[column])))),
  ]);
  return markdownTable(["Modularity", "Variables", "Formulas", "Size", "LBD", "Communities"], rows);
}

function solvedTable(title: string, configurations: Configurations, { timed, limit }: Measurements): string {
  const rows = configurations.map((configuration) => {
    const runs = timed(configuration);
    const count = (status: string) => String(runs.filter(({ outcome }) => outcome === status).length);
    const solved = String(runs.filter(isSolved).length);
    const rating = fixed(score(runs, limit) ?? Number.NaN, 2);
    return [configuration.name, solved, count("sat"), count("unsat"), rating];
  });
  return markdownTable([title, "Solved", "SAT", "UNSAT", "Score"], rows);
}

export function tables(measurements: Measurements): string {
  return Object.entries({
    Minimization: minimizationTable(measurements),
    Shrinking: shorteningTable(measurements),
    "Vivification by policy": lcmTable("Policy", plan.LCM_POLICIES, measurements),
    "Vivification by literal order": lcmTable("Order", plan.LCM_ORDERS, measurements),
    "Vivification on community-attachment formulas": communityTable(measurements),
    "Stack shrinking": solvedTable("Stack shrinking", plan.STACK_SHRINKINGS, measurements),
    "One change to the main line": solvedTable("Configuration", plan.CHALLENGERS, measurements),
  })
    .map(([heading, table]) => `## ${heading}\n\n${table}\n`)
    .join("\n");
}

/** By file name. */
export function plots({ timed, profiled }: Measurements): Record<string, string> {
  const times = (runs: Run[]) => runs.filter(isSolved).map(({ seconds }) => Number(seconds.toFixed(2)));
  const cactus = (title: string, configurations: Configurations) =>
    cactusPlot(
      title,
      configurations.map((configuration) => [configuration.name, times(timed(configuration))]),
    );
  const [none, minimize, shrink] = plan.SHORTENINGS.map((each) =>
    profiled(each).map(({ statistics }) => learnedSize(statistics)),
  );
  const against = (sizes: number[]) =>
    sizes
      .map((size, index): [number, number] => [none[index], size])
      .filter((point) => point.every(Number.isFinite));
  return {
    "minimization.svg": cactusPlot(
      "Minimization, all seeds together",
      plan.MINIMIZATIONS.map((name) => [
        name,
        plan.SEEDS.flatMap((seed) => times(timed(plan.minimization(name, seed)))),
      ]),
    ),
    "stack-shrinking.svg": cactus("Assignment stack shrinking", plan.STACK_SHRINKINGS),
    "variants.svg": cactus("One change to the main line", plan.CHALLENGERS),
    "learned-size.svg": scatterPlot(
      "Mean size of a learned clause, by formula",
      ["with neither", "with the technique"],
      [
        ["minimize", against(minimize)],
        ["shrink", against(shrink)],
      ],
    ),
  };
}
