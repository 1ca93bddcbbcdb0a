// How time and memory grow with the formula's size, against Kissat; or with the length of a search.

import { join } from "node:path";
import { Command } from "commander";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { parseCount, parseLimit, requireBuild, runCommand } from "./command-line.js";
import { alone } from "./entrants.js";
import { type Entrant, Heat, installed } from "./heat.js";
import { type Attempt, judge, type Result } from "./judge.js";
import { sampleLongSearch } from "./long-search.js";
import { FAMILIES, type Family, writeFormula } from "./scale-formulas.js";
import { KISSAT, qedsat } from "./solvers.js";
import { formatMemory, formatRatio, formatResult } from "./standings.js";
import { rowFormatter } from "./table.js";

interface ScaleOptions {
  readonly clauses: readonly number[];
  readonly limit: number;
  readonly longSearch?: number;
}

async function compareSizes({ clauses: sizes, limit }: ScaleOptions): Promise<void> {
  const entrants = installed([qedsat("qedsat"), KISSAT].map(alone));
  const header = [
    "family",
    "clauses",
    "solver",
    "seconds",
    "growth",
    "peak memory",
    "growth",
    "qedsat's over this",
  ];
  const formatRow = rowFormatter([
    header,
    ...FAMILIES.map(({ name }) => [name, `${10 * Math.max(...sizes)}`]),
  ]);
  console.log(formatRow(header));
  for (const family of FAMILIES) {
    let smaller: readonly Result[] = [];
    for (const size of sizes) {
      const clauses = family.generate(size);
      const results = await raceOn(clauses, family, entrants, limit);
      for (const [index, result] of results.entries()) {
        const [now, before, ours] = [result, smaller[index], results[0]].map((each) =>
          each?.outcome === family.status ? each : undefined,
        );
        console.log(
          formatRow([
            family.name,
            `${clauses.length}`,
            result.solver,
            formatResult(result),
            formatRatio(now?.seconds, before?.seconds),
            formatMemory(result.peakMegabytes),
            formatRatio(now?.peakMegabytes, before?.peakMegabytes),
            formatRatio(ours?.peakMegabytes, now?.peakMegabytes),
          ]),
        );
        if (result.fault) console.log(`  ${result.fault}`);
        if (!now) process.exitCode = 1;
      }
      smaller = results;
    }
  }
}

function raceOn(
  clauses: number[][],
  { status }: Family,
  entrants: readonly Entrant[],
  limit: number,
): Promise<readonly Result[]> {
  return withTemporaryFolder(async (scratch) => {
    const heat = new Heat(join(scratch, "formula.cnf"), scratch, limit, 0);
    writeFormula(heat.formulaPath, clauses);
    const attempts: Attempt[] = [];
    for (const entrant of entrants) attempts.push(await entrant.attempt(heat));
    return judge(clauses, status, attempts).results;
  });
}

await runCommand(
  new Command("npm run bench:scale --")
    .description(
      "Solve large generated formulas with qedsat and Kissat. Exits 1 unless every answer is right.",
    )
    .option(
      "--clauses <a,b>",
      "the sizes",
      (list) => list.split(",").map(parseCount),
      [1_000_000, 10_000_000],
    )
    .option("--limit <seconds>", "wall time for each run of a solver", parseLimit, 300)
    .option("--long-search <seconds>", "instead, sample memory during a search this long", parseLimit)
    .action((options: ScaleOptions) => {
      requireBuild();
      return options.longSearch ? sampleLongSearch(options.longSearch) : compareSizes(options);
    }),
);
