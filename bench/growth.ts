// How the time and the proof of parity and counting problems grow with their size. Each size doubles the last, so
// under polynomial growth the exponent between two rows stays level.

import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { toDimacs } from "../proof/dimacs/clause-lists.js";
import { parity } from "../spec/formulas.js";
import { AT_MOST_ONE_ENCODINGS, chessboard, encodedPigeons, shuffled, tseitin } from "../spec/structured.js";
import { sum } from "./common/figures.js";
import type { BenchOptions } from "./common/options.js";
import { QEDSAT } from "./common/paths.js";
import { startTable } from "./common/table.js";
import { runTimed } from "./common/timed-run.js";

interface Family {
  readonly name: string;
  readonly sizes: readonly number[];
  generate(size: number): number[][];
}

const FAMILIES: readonly Family[] = [
  { name: "Tseitin, vertices", sizes: [200, 400, 800, 1600], generate: (size) => tseitin(1, size, 4) },
  {
    name: "parity chains, inputs",
    sizes: [500, 1000, 2000, 4000],
    generate: (size) => parity(1, size, false),
  },
  ...AT_MOST_ONE_ENCODINGS.map((encoding) => ({
    name: `${encoding} pigeons, holes`,
    sizes: encoding === "pairwise" ? [15, 30, 60] : [15, 30],
    generate: (size: number) => encodedPigeons(size + 1, size, encoding),
  })),
  { name: "chessboard, side", sizes: [16, 30, 60], generate: (size) => chessboard(size) },
];

interface Measure {
  readonly size: number;
  readonly seconds: number;
  readonly steps: number;
  readonly bytes: number;
}

/** Undefined unless the formula is certified unsatisfiable. */
function measure(family: Family, size: number, limit: number): Promise<Measure | undefined> {
  return withTemporaryFolder(async (folder) => {
    const [formula, proof] = [join(folder, "formula.cnf"), join(folder, "proof.lrat")];
    writeFileSync(formula, toDimacs(shuffled(family.generate(size), 1)));
    const run = await runTimed([process.execPath, QEDSAT, "--json", "--rat", formula, proof], limit);
    if (run.exitCode !== 20) return undefined;
    const steps = sum(Object.values(JSON.parse(run.stdout).statistics.proofSteps));
    return { size, seconds: run.seconds, steps, bytes: statSync(proof).size };
  });
}

export async function growth({ limit }: BenchOptions): Promise<void> {
  const header = ["family", "size", "seconds", "exponent", "proof steps", "exponent", "proof MB"];
  const printRow = startTable(
    header,
    FAMILIES.map(({ name }) => [name]),
  );
  for (const family of FAMILIES) {
    let smaller: Measure | undefined;
    for (const size of family.sizes) {
      const now = await measure(family, size, limit);
      const before = smaller;
      const exponent = (key: "seconds" | "steps"): string =>
        now && before ? (Math.log(now[key] / before[key]) / Math.log(size / before.size)).toFixed(1) : "-";
      const cells = now
        ? [
            now.seconds.toFixed(2),
            exponent("seconds"),
            `${now.steps}`,
            exponent("steps"),
            (now.bytes / 1e6).toFixed(1),
          ]
        : ["failed"];
      printRow([family.name, `${size}`, ...cells]);
      if (!now) process.exitCode = 1;
      smaller = now;
    }
  }
}
