// Races qedsat against the solvers on PATH and checks every answer. One process runs at a time, and all
// entrants take a formula before any takes the next, so a change in the machine's load falls on all alike.

import { writeFileSync } from "node:fs";
import { listCorpus } from "../common/corpus.js";
import type { BenchOptions } from "../common/options.js";
import { withShuffled } from "../common/shuffle.js";
import { startTable } from "../common/table.js";
import { ENTRANTS, otherBuild, variant } from "./entrants.js";
import { Heat, installed } from "./heat.js";
import type { Judgement } from "./judge.js";
import { summarize } from "./score.js";
import { formatSpeedUps } from "./speed-up.js";
import { formatResult, formatSummaries } from "./standings.js";
import { measureStartup, type Startup } from "./startup.js";

/** What `--json` writes, as far as the plot reads it. A formula has an entry for each seed. */
export interface SavedRace {
  readonly limit: number;
  readonly formulas: readonly (Judgement & { name: string; kind?: string | undefined; seed?: number })[];
}

export async function race(folder: string, options: BenchOptions): Promise<void> {
  const { limit, filter, solvers = ENTRANTS, variant: variants = [], build = [], seeds, json } = options;
  const corpus = listCorpus(folder, filter);
  const entrants = installed([...solvers, ...variants.map(variant), ...build.map(otherBuild)]);
  const names = entrants.map(({ name }) => name);

  // Saved as it grows, so an interrupted race keeps what it has measured.
  const formulas: SavedRace["formulas"][number][] = [];
  const save = (more = {}) =>
    json && writeFileSync(json, `${JSON.stringify({ limit, formulas, ...more }, null, 2)}\n`);
  save();

  const label = (name: string, seed: number) => (seeds > 1 ? `${name}, seed ${seed}` : name);
  const header = ["formula", "status", ...names];
  const printRow = startTable(
    header,
    corpus.map(({ name }) => [label(name, seeds), "", ...names.map(() => "timeout")]),
  );
  for (let seed = 0; seed < seeds; seed++)
    for (const formula of corpus) {
      const { status, results } = await withShuffled(
        formula,
        options.shuffle ? seed : undefined,
        (path, scratch) => new Heat(path, scratch, limit, seed).run(entrants, formula.expected),
      );
      const cells = names.map((name) => formatResult(results.find(({ solver }) => solver === name)));
      printRow([label(formula.name, seed), status ?? "?", ...cells]);
      for (const { solver, fault } of results) if (fault) console.log(`  ${solver}: ${fault}`);
      formulas.push({ name: formula.name, kind: formula.kind, seed, status, results });
      save();
    }

  const summaries = names.map((name) => summarize(name, formulas, limit));
  for (const table of [formatSummaries(summaries, formulas.length), formatSpeedUps(formulas, names, limit)])
    if (table) console.log(`\n${table}`);
  console.log(
    `\nScore: exp(mean(ln(t + 1))) - 1 over wall seconds; unsolved in ${limit} s counts as ${2 * limit} s.`,
  );
  if (summaries.some(({ faults }) => faults > 0)) process.exitCode = 1;

  const startup = names.includes("qedsat") ? await measureStartup() : undefined;
  if (startup) console.log(formatStartup(startup));
  save({ summaries, startup });
}

function formatStartup({ repeats, nodeMilliseconds, qedsatMilliseconds }: Startup): string {
  const [node, qedsat] = [nodeMilliseconds, qedsatMilliseconds].map(Math.round);
  return `Start-up, median of ${repeats}: qedsat ${qedsat} ms, node -e 0 ${node} ms, difference ${qedsat - node} ms.`;
}
