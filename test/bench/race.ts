// Races qedsat against the solvers on PATH and checks every answer. One process runs at a time, and all
// solvers take a formula before any takes the next, so a change in the machine's load falls on all alike.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError } from "commander";
import { readClauses } from "../support/read-clauses.js";
import { type CorpusOptions, corpusCommand, requireBuild, runCommand, userPath } from "./command-line.js";
import { type CorpusFormula, listCorpus, withUnpacked } from "./corpus.js";
import { type Attempt, type Judgement, judge, type Result, toAttempt } from "./judge.js";
import { type Summary, summarize } from "./score.js";
import { SOLVERS, type Solver } from "./solvers.js";
import { measureStartup, type Startup } from "./startup.js";
import { formatTable, rowFormatter } from "./table.js";
import { runTimed } from "./timed-run.js";

interface RaceOptions extends CorpusOptions {
  readonly solvers?: readonly Solver[];
  readonly json?: string;
}

async function race(folder: string, { limit, filter, solvers = SOLVERS, json }: RaceOptions): Promise<void> {
  const corpus = listCorpus(folder, filter);
  const entrants = installed(solvers);
  const names = entrants.map(({ name }) => name);
  if (names.some((name) => name.startsWith("qedsat"))) requireBuild();

  // Saved as it grows, so an interrupted race keeps what it has measured.
  const formulas: (Judgement & { name: string })[] = [];
  const save = (more = {}) =>
    json && writeFileSync(json, `${JSON.stringify({ limit, formulas, ...more }, null, 2)}\n`);
  save();

  const header = ["formula", "status", ...names];
  const formatRow = rowFormatter([
    header,
    ...corpus.map(({ name }) => [name, "", ...names.map(() => "timeout")]),
  ]);
  console.log(formatRow(header));
  for (const formula of corpus) {
    const { status, results } = await raceOn(formula, entrants, limit);
    console.log(formatRow([formula.name, status ?? "?", ...results.map(formatResult)]));
    for (const { solver, fault } of results) if (fault) console.log(`  ${solver}: ${fault}`);
    formulas.push({ name: formula.name, status, results });
    save();
  }

  const summaries = names.map((name) => summarize(name, formulas, limit));
  console.log(`\n${formatSummaries(summaries, corpus.length)}\n`);
  console.log(
    `Score: exp(mean(ln(t + 1))) - 1 over wall seconds; unsolved in ${limit} s counts as ${2 * limit} s.`,
  );
  if (summaries.some(({ faults }) => faults > 0)) process.exitCode = 1;

  const startup = names.includes("qedsat") ? await measureStartup() : undefined;
  if (startup) console.log(formatStartup(startup));
  save({ summaries, startup });
}

function installed(solvers: readonly Solver[]): Solver[] {
  const present = solvers.filter((solver) => solver.isInstalled());
  const missing = solvers.filter((solver) => !present.includes(solver)).map(({ name }) => name);
  if (present.length === 0) throw new Error(`not on PATH: ${missing.join(", ")}`);
  if (missing.length > 0) console.log(`Skipped, not on PATH: ${missing.join(", ")}\n`);
  return present;
}

function raceOn(formula: CorpusFormula, solvers: readonly Solver[], limit: number): Promise<Judgement> {
  return withUnpacked(formula, async (plainPath, scratch) => {
    const attempts: Attempt[] = [];
    for (const solver of solvers) {
      const resultPath = join(scratch, `${solver.name}.result`);
      const run = await runTimed(solver.command(plainPath, resultPath), limit);
      attempts.push(toAttempt(solver, run, resultPath));
    }
    const anyModel = attempts.some(({ claim }) => claim?.status === "sat");
    return judge(anyModel ? await readClauses(plainPath) : [], formula.expected, attempts);
  });
}

function formatResult({ outcome, seconds, fault }: Result): string {
  if (outcome === "sat" || outcome === "unsat") return seconds.toFixed(2);
  return fault ? outcome.toUpperCase() : outcome;
}

function formatSummaries(summaries: readonly Summary[], formulaCount: number): string {
  const ours = summaries.find(({ solver }) => solver === "qedsat");
  const row = (label: string, cell: (summary: Summary) => string | undefined) => [
    label,
    ...summaries.map((summary) => cell(summary) ?? "-"),
  ];
  const ratio = (own?: number, other?: number) => (own && other ? (own / other).toFixed(2) : undefined);
  const memory = (megabytes?: number) => (megabytes ? `${megabytes.toFixed(0)} MB` : "not measured");
  return formatTable([
    row("", ({ solver }) => solver),
    row(`solved of ${formulaCount}`, ({ sat, unsat }) => `${sat + unsat}`),
    row("  sat", ({ sat }) => `${sat}`),
    row("  unsat", ({ unsat }) => `${unsat}`),
    row("faults", ({ faults }) => `${faults}`),
    row("peak memory, largest", ({ largestMegabytes }) => memory(largestMegabytes)),
    row("peak memory, median", ({ medianMegabytes }) => memory(medianMegabytes)),
    row("score, all", ({ score }) => score?.toFixed(3)),
    row("  qedsat's over this", ({ score }) => ratio(ours?.score, score)),
    row("score, unsat", ({ unsatScore }) => unsatScore?.toFixed(3)),
    row("  qedsat's over this", ({ unsatScore }) => ratio(ours?.unsatScore, unsatScore)),
  ]);
}

function formatStartup({ repeats, nodeMilliseconds, qedsatMilliseconds }: Startup): string {
  const [node, qedsat] = [nodeMilliseconds, qedsatMilliseconds].map(Math.round);
  return `Start-up, median of ${repeats}: qedsat ${qedsat} ms, node -e 0 ${node} ms, difference ${qedsat - node} ms.`;
}

const SOLVER_NAMES = SOLVERS.map(({ name }) => name).join(", ");

function parseSolvers(list: string): Solver[] {
  return [...new Set(list.split(","))].map((name) => {
    const solver = SOLVERS.find((known) => known.name === name);
    if (!solver) throw new InvalidArgumentError(`Choose among ${SOLVER_NAMES}.`);
    return solver;
  });
}

await runCommand(
  corpusCommand("npm run bench --", "Race qedsat against the solvers on PATH. Exits 1 on any fault.")
    .option("--solvers <a,b>", `some of ${SOLVER_NAMES}`, parseSolvers)
    .option("--json <file>", "write the raw results here", userPath)
    .action(race),
);
