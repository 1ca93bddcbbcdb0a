// Races qedsat against the solvers on PATH and checks every answer. One process runs at a time, and all
// entrants take a formula before any takes the next, so a change in the machine's load falls on all alike.

import { writeFileSync } from "node:fs";
import { InvalidArgumentError } from "commander";
import { readClauses } from "../test/support/read-clauses.js";
import {
  type CorpusOptions,
  corpusCommand,
  parseCount,
  requireBuild,
  runCommand,
  userPath,
} from "./command-line.js";
import { type CorpusFormula, listCorpus, withUnpacked } from "./corpus.js";
import { ENTRANTS, variant } from "./entrants.js";
import { type Entrant, Heat, installed } from "./heat.js";
import { type Attempt, type Judgement, judge } from "./judge.js";
import { summarize } from "./score.js";
import { formatSpeedUps } from "./speed-up.js";
import { formatGoals, formatResult, formatSummaries } from "./standings.js";
import { measureStartup, type Startup } from "./startup.js";
import { rowFormatter } from "./table.js";

interface RaceOptions extends CorpusOptions {
  readonly solvers?: readonly Entrant[];
  readonly variant?: readonly string[];
  readonly seeds: number;
  readonly json?: string;
}

/** What `--json` writes, as far as others read it. A formula has an entry for each seed. */
export interface SavedRace {
  readonly limit: number;
  readonly formulas: readonly (Judgement & { name: string; kind?: string | undefined; seed?: number })[];
}

async function race(folder: string, options: RaceOptions): Promise<void> {
  const { limit, filter, solvers = ENTRANTS, seeds, json } = options;
  const corpus = listCorpus(folder, filter);
  const entrants = installed([...solvers, ...[...new Set(options.variant)].map(variant)]);
  const names = entrants.map(({ name }) => name);
  if (names.some((name) => name.startsWith("qedsat"))) requireBuild();

  // Saved as it grows, so an interrupted race keeps what it has measured.
  const formulas: SavedRace["formulas"][number][] = [];
  const save = (more = {}) =>
    json && writeFileSync(json, `${JSON.stringify({ limit, formulas, ...more }, null, 2)}\n`);
  save();

  const label = (name: string, seed: number) => (seeds > 1 ? `${name}, seed ${seed}` : name);
  const header = ["formula", "status", ...names];
  const formatRow = rowFormatter([
    header,
    ...corpus.map(({ name }) => [label(name, seeds), "", ...names.map(() => "timeout")]),
  ]);
  console.log(formatRow(header));
  for (let seed = 0; seed < seeds; seed++)
    for (const formula of corpus) {
      const { status, results } = await raceOn(formula, entrants, limit, seed);
      const cells = names.map((name) => formatResult(results.find(({ solver }) => solver === name)));
      console.log(formatRow([label(formula.name, seed), status ?? "?", ...cells]));
      for (const { solver, fault } of results) if (fault) console.log(`  ${solver}: ${fault}`);
      formulas.push({ name: formula.name, kind: formula.kind, seed, status, results });
      save();
    }

  const summaries = names.map((name) => summarize(name, formulas, limit));
  for (const table of [
    formatSummaries(summaries, formulas.length),
    formatGoals(summaries),
    formatSpeedUps(formulas, names, limit),
  ])
    if (table) console.log(`\n${table}`);
  console.log(
    `\nScore: exp(mean(ln(t + 1))) - 1 over wall seconds; unsolved in ${limit} s counts as ${2 * limit} s.`,
  );
  if (summaries.some(({ faults }) => faults > 0)) process.exitCode = 1;

  const startup = names.includes("qedsat") ? await measureStartup() : undefined;
  if (startup) console.log(formatStartup(startup));
  save({ summaries, startup });
}

function raceOn(
  formula: CorpusFormula,
  entrants: readonly Entrant[],
  limit: number,
  seed: number,
): Promise<Judgement> {
  return withUnpacked(formula, async (plainPath, scratch) => {
    const heat = new Heat(plainPath, scratch, limit, seed);
    const attempts: Attempt[] = [];
    for (const entrant of entrants)
      if (!entrant.onlyRefutes || formula.expected !== "sat") attempts.push(await entrant.attempt(heat));
    const anyModel = attempts.some(({ claim }) => claim?.status === "sat");
    return judge(anyModel ? await readClauses(plainPath) : [], formula.expected, attempts);
  });
}

function formatStartup({ repeats, nodeMilliseconds, qedsatMilliseconds }: Startup): string {
  const [node, qedsat] = [nodeMilliseconds, qedsatMilliseconds].map(Math.round);
  return `Start-up, median of ${repeats}: qedsat ${qedsat} ms, node -e 0 ${node} ms, difference ${qedsat - node} ms.`;
}

const SOLVER_NAMES = ENTRANTS.map(({ name }) => name).join(", ");

function parseSolvers(list: string): Entrant[] {
  return [...new Set(list.split(","))].map((name) => {
    const solver = ENTRANTS.find((known) => known.name === name);
    if (!solver) throw new InvalidArgumentError(`Choose among ${SOLVER_NAMES}.`);
    return solver;
  });
}

await runCommand(
  corpusCommand("npm run bench --", "Race qedsat against the solvers on PATH. Exits 1 on any fault.")
    .option("--solvers <a,b>", `some of ${SOLVER_NAMES}`, parseSolvers)
    .option(
      "--variant <flags>",
      'also race qedsat with these flags, such as "--no-eliminate"; may be repeated',
      (flags, earlier: string[] = []) => [...earlier, flags],
    )
    .option("--seeds <n>", "run everything with each of the seeds 0 to n - 1", parseCount, 1)
    .option("--json <file>", "write the raw results here", userPath)
    .action(race),
);
