// Reruns the four papers' comparisons on a corpus, and writes their tables and plots.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  type CorpusOptions,
  corpusCommand,
  parseCount,
  requireBuild,
  runCommand,
  userPath,
} from "./command-line.js";
import { listCorpus } from "./corpus.js";
import { measureCommunities, POINTS } from "./experiments/communities.js";
import type { Configuration } from "./experiments/plan.js";
import * as plan from "./experiments/plan.js";
import { plots, tables } from "./experiments/report.js";
import { Runs } from "./experiments/runs.js";
import { inParallel } from "./parallel.js";

interface ExperimentOptions extends CorpusOptions {
  readonly conflicts: number;
  readonly jobs: number;
  readonly out: string;
}

const DEFAULT_LIMIT_SECONDS = 3;
/** Soon after Maple's fourth round, since clauses that wait for the next would dilute its cost and live share. */
const DEFAULT_CONFLICTS = 18_000;
/** Ends a run under a conflict limit on a formula where conflicts are very slow. */
const COUNTED_LIMIT_SECONDS = 60;

async function experiment(
  folder: string,
  { limit, filter, conflicts, jobs, out }: ExperimentOptions,
): Promise<void> {
  const corpus = listCorpus(folder, filter);
  requireBuild();
  mkdirSync(out, { recursive: true });
  const runs = new Runs(corpus, join(out, "runs.jsonl"));

  async function measure(
    title: string,
    configurations: Configuration[],
    more: string[],
    seconds: number,
    atOnce = 1,
  ) {
    const flagsOf = ({ flags }: Configuration) => [...flags, ...more, "-t", String(seconds)];
    await inParallel(corpus, atOnce, async (formula) => {
      console.log(`${title} ${corpus.indexOf(formula) + 1}/${corpus.length}: ${formula.name}`);
      await runs.complete(configurations.map(flagsOf), formula, seconds);
    });
    return (configuration: Configuration) => runs.of(flagsOf(configuration));
  }

  const counting = ["--no-check", "--conflict-limit", String(conflicts)];
  const minimizations = plan.MINIMIZATIONS.flatMap((name) =>
    plan.SEEDS.map((seed) => plan.minimization(name, seed)),
  );
  const measurements = {
    limit,
    counted: await measure(
      "counted",
      [...plan.LCM_POLICIES, ...plan.LCM_ORDERS],
      counting,
      COUNTED_LIMIT_SECONDS,
      jobs,
    ),
    profiled: await measure("profiled", plan.SHORTENINGS, [...counting, "--profile"], COUNTED_LIMIT_SECONDS),
    timed: await measure(
      "timed",
      [...minimizations, ...plan.STACK_SHRINKINGS, ...plan.CHALLENGERS],
      [],
      limit,
    ),
    communities: POINTS.map((point) => measureCommunities(point, conflicts)),
  };

  const method = `${corpus.length} formulas; ${limit} s for timed runs, ${conflicts} conflicts for the others.`;
  const files = {
    "tables.md": `# Experiments\n\n${method}\n\n${tables(measurements)}`,
    ...plots(measurements),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(out, name), text);
  console.log(`\n${files["tables.md"]}\nWrote ${Object.keys(files).join(", ")} to ${out}`);
}

await runCommand(
  corpusCommand(
    "npm run bench:papers --",
    "Rerun the papers' comparisons. Exits 1 on a wrong answer.",
    DEFAULT_LIMIT_SECONDS,
  )
    .option(
      "--conflicts <n>",
      "conflicts for runs that only count clauses and literals",
      parseCount,
      DEFAULT_CONFLICTS,
    )
    .option("--jobs <n>", "formulas in work at once, where nothing is timed", parseCount, 1)
    .option("--out <folder>", "where the tables, plots and runs go", userPath, userPath("experiments"))
    .action(experiment),
);
