// Reruns the four papers' comparisons on a corpus, and writes their tables and plots.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listCorpus } from "../common/corpus.js";
import { inParallel } from "../common/in-parallel.js";
import type { BenchOptions } from "../common/options.js";
import { measureCommunities, POINTS } from "./communities.js";
import * as plan from "./configurations.js";
import { plots, tables } from "./report.js";
import { Runs } from "./runs.js";

/** Ends a run under a conflict limit on a formula where conflicts are very slow. */
const COUNTED_LIMIT_SECONDS = 60;

export async function papers(folder: string, options: BenchOptions): Promise<void> {
  const { limit, filter, conflicts, jobs, out } = options;
  const corpus = listCorpus(folder, filter);
  mkdirSync(out, { recursive: true });
  const runs = new Runs(corpus, join(out, "runs.jsonl"));

  async function measure(
    title: string,
    group: plan.Configuration[],
    more: string[],
    seconds: number,
    atOnce = 1,
  ) {
    const flagsOf = ({ flags }: plan.Configuration) => [...flags, ...more, "-t", String(seconds)];
    await inParallel(corpus, atOnce, async (formula) => {
      console.log(`${title} ${corpus.indexOf(formula) + 1}/${corpus.length}: ${formula.name}`);
      await runs.complete(group.map(flagsOf), formula, seconds);
    });
    return (configuration: plan.Configuration) => runs.of(flagsOf(configuration));
  }

  const counting = ["--no-check", "--conflict-limit", String(conflicts)];
  const minimizations = plan.MINIMIZATIONS.flatMap((name) =>
    plan.SEEDS.map((seed) => plan.minimization(name, seed)),
  );
  const vivifications = [...plan.LCM_POLICIES, ...plan.LCM_ORDERS];
  const timed = [...minimizations, ...plan.STACK_SHRINKINGS, ...plan.CHALLENGERS];
  const measurements = {
    limit,
    counted: await measure("counted", vivifications, counting, COUNTED_LIMIT_SECONDS, jobs),
    profiled: await measure("profiled", plan.SHORTENINGS, [...counting, "--profile"], COUNTED_LIMIT_SECONDS),
    timed: await measure("timed", timed, [], limit),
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
