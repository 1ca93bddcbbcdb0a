// How time and memory grow with the formula's size, against Kissat; or with the length of a search.

import { join } from "node:path";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { BenchOptions } from "../common/options.js";
import { formatMemory, formatRatio, startTable } from "../common/table.js";
import { alone } from "../race/entrants.js";
import { Heat, installed } from "../race/heat.js";
import type { Result } from "../race/judge.js";
import { KISSAT, qedsat } from "../race/solvers.js";
import { formatResult } from "../race/standings.js";
import { FAMILIES, writeFormula } from "./families.js";
import { sampleLongSearch } from "./long-search.js";

export async function scale({ clauses: sizes, limit, longSearch }: BenchOptions): Promise<void> {
  if (longSearch) return sampleLongSearch(longSearch);
  const entrants = installed([qedsat("qedsat"), KISSAT].map(alone));
  const header = [
    "family",
    "clauses",
    "solver",
    "seconds",
    "growth",
    "peak memory",
    "growth",
    "memory ratio",
  ];
  const widest = FAMILIES.map(({ name }) => [name, `${10 * Math.max(...sizes)}`]);
  const printRow = startTable(header, widest);
  for (const family of FAMILIES) {
    let smaller: readonly Result[] = [];
    for (const size of sizes) {
      const clauses = family.generate(size);
      const { results } = await withTemporaryFolder(async (scratch) => {
        const heat = new Heat(join(scratch, "formula.cnf"), scratch, limit);
        await writeFormula(heat.formulaPath, clauses);
        return heat.run(entrants, family.status, clauses);
      });
      for (const [index, result] of results.entries()) {
        const [now, before, ours] = [result, smaller[index], results[0]].map((each) =>
          each?.outcome === family.status ? each : undefined,
        );
        printRow([
          family.name,
          `${clauses.length}`,
          result.solver,
          formatResult(result),
          formatRatio(now?.seconds, before?.seconds),
          formatMemory(result.peakMegabytes),
          formatRatio(now?.peakMegabytes, before?.peakMegabytes),
          formatRatio(ours?.peakMegabytes, now?.peakMegabytes),
        ]);
        if (result.fault) console.log(`  ${result.fault}`);
        if (!now) process.exitCode = 1;
      }
      smaller = results;
    }
  }
}
