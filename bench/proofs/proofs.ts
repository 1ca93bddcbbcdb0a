// Has qedsat's proofs for a whole corpus checked, in all four encodings, by outside checkers and its own.
// Nothing here is timed, so several formulas may be in work at once.

import { listCorpus } from "../common/corpus.js";
import { inParallel } from "../common/in-parallel.js";
import type { BenchOptions } from "../common/options.js";
import { formatTable, rowFormatter } from "../common/table.js";
import { CHECKS, type CheckResult, checkProofs, isInstalled, OUTCOMES } from "./encodings.js";

const HEADER = [
  ["", ...CHECKS.map(({ encoding }) => encoding)],
  ["", ...CHECKS.map(({ checker }) => checker)],
];

export async function proofs(folder: string, { limit, filter, jobs }: BenchOptions): Promise<void> {
  const corpus = listCorpus(folder, filter).filter(({ expected }) => expected !== "sat");
  if (corpus.length === 0) throw new Error("every formula chosen is known to be satisfiable");
  const missing = [...new Set(CHECKS.map(({ checker }) => checker))].filter((name) => !isInstalled(name));
  if (missing.length > 0) console.log(`Missing, not on PATH: ${missing.join(", ")}\n`);

  const formatRow = rowFormatter([...HEADER, ...corpus.map(({ name }) => [name])]);
  console.log(HEADER.map(formatRow).join("\n"));
  const rows: CheckResult[][] = [];
  await inParallel(corpus, jobs, async (formula) => {
    // One unreadable formula must not cost the rest of a long run.
    const results = await checkProofs(formula, limit).catch(({ message }: Error) =>
      CHECKS.map((): CheckResult => ({ outcome: "failed", fault: message })),
    );
    console.log(formatRow([formula.name, ...results.map(formatResult)]));
    for (const line of describeFaults(results)) console.log(`  ${line}`);
    rows.push(results);
  });

  const complete = rows.filter((row) => row.every(({ outcome }) => outcome === "verified")).length;
  console.log(`\n${formatTotals(rows)}\n\n${complete} of ${rows.length} formulas passed every check.`);
  if (rows.flat().some(({ fault }) => fault)) process.exitCode = 1;
  else if (complete === 0) process.exitCode = 2;
}

const formatResult = ({ outcome, fault }: CheckResult) => (fault ? outcome.toUpperCase() : outcome);

/** A failure to write a proof fills several columns, but is reported once. */
function describeFaults(results: readonly CheckResult[]): Set<string> {
  return new Set(
    results.flatMap(({ outcome, fault }, column) => {
      const { encoding, checker } = CHECKS[column];
      return outcome === "refused" ? `${checker} on ${encoding}: ${fault}` : (fault ?? []);
    }),
  );
}

function formatTotals(rows: readonly CheckResult[][]): string {
  const totals = OUTCOMES.map((outcome) => [
    outcome,
    ...CHECKS.map((_, column) => `${rows.filter((row) => row[column].outcome === outcome).length}`),
  ]);
  return formatTable([...HEADER, ...totals]);
}
