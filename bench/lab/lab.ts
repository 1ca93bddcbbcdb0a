// The laboratory compares builds or flags by deterministic counters, which show gains that are too
// small for the wall clock.

import { type CorpusFormula, listCorpus } from "../common/corpus.js";
import { inParallel } from "../common/in-parallel.js";
import type { BenchOptions } from "../common/options.js";
import { QEDSAT } from "../common/paths.js";
import { SavedRuns } from "../common/saved-runs.js";
import { startTable } from "../common/table.js";
import { type Contender, kissatContender, qedsatContender } from "./contenders.js";
import { contradictionIn, type FormulaRuns } from "./formula-runs.js";
import { formatGains, formatLosses, formatTotals, formulaHeader, formulaRow, METHOD } from "./report.js";
import { type CountedRun, TrialRunner } from "./trials.js";

export async function lab(folder: string, options: BenchOptions): Promise<void> {
  const { filter, status } = options;
  const corpus = listCorpus(folder, filter).filter(({ expected }) => !status || expected === status);
  if (corpus.length === 0) throw new Error(`the manifest of ${folder} calls no chosen formula ${status}`);

  const own = ownContenders(options);
  const kissat = options.kissat ? kissatContender(options) : undefined;
  if (options.kissat && !kissat) console.log("Skipped, not installed: kissat\n");
  const contenders = kissat ? [...own, kissat] : own;
  const names = contenders.map(({ name }) => name);
  const runner = new TrialRunner(contenders, new SavedRuns(options.cache), options.limit);

  // Flags and paths are too long to head a column.
  const labels = own.map((_, index) => (index === 0 ? "base" : `#${index}`));
  console.log(`${labels.map((label, index) => `${label}: ${names[index]}`).join("\n")}\n`);
  const header = formulaHeader(labels);
  const printRow = startTable(
    header,
    corpus.map(({ name }) => [name, "", "", ">99,999,999,999"]),
  );
  const entries = await runCorpus(corpus, runner, options, (entry) => {
    printRow(formulaRow(entry, labels));
    const contradiction = contradictionIn(entry, names);
    if (!contradiction) return;
    console.log(`  wrong: ${contradiction}`);
    process.exitCode = 1;
  });

  if (own.length > 1) console.log(`\n${formatGains(entries, labels)}`);
  if (kissat) console.log(`\n${formatLosses(entries, labels)}`);
  console.log(`\n${formatTotals(entries, kissat ? [...labels, kissat.name] : labels, options.conflicts)}`);
  console.log(`\n${METHOD}`);
}

/** The baseline comes first. Another baseline with nothing to compare is compared with this build. */
function ownContenders(options: BenchOptions): Contender[] {
  const { baselineBuild, baselineFlags, variant = [], build = [] } = options;
  const others = [
    ...variant.map((flags) => qedsatContender(options, QEDSAT, flags)),
    ...build.map((path) => qedsatContender(options, path)),
  ];
  if (others.length === 0 && (baselineBuild || baselineFlags)) others.push(qedsatContender(options));
  return [qedsatContender(options, baselineBuild, baselineFlags), ...others];
}

/** Formulas are passed to `onFinished` in the order of the corpus, whichever ends first. */
async function runCorpus(
  corpus: readonly CorpusFormula[],
  runner: TrialRunner,
  { seeds, shuffle, jobs }: BenchOptions,
  onFinished: (entry: FormulaRuns) => void,
): Promise<FormulaRuns[]> {
  const pending = corpus.map((formula) => ({ formula, runsBySeed: new Map<number, CountedRun[]>() }));
  const seedList = Array.from({ length: seeds }, (_, seed) => seed);
  const trials = pending.flatMap((progress) => seedList.map((seed) => ({ ...progress, seed })));
  const entries: FormulaRuns[] = [];
  await inParallel(trials, jobs, async ({ formula, runsBySeed, seed }) => {
    runsBySeed.set(seed, await runner.run({ formula, seed, isShuffled: shuffle && seed > 0 }));
    while (pending[entries.length]?.runsBySeed.size === seeds) {
      const finished = pending[entries.length];
      const byTrial = seedList.map((each) => finished.runsBySeed.get(each) ?? []);
      const runs = byTrial[0].map((_, contender) => byTrial.map((trial) => trial[contender]));
      const entry = { formula: finished.formula, runs };
      entries.push(entry);
      onFinished(entry);
    }
  });
  return entries;
}
