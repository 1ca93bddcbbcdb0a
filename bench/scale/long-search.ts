// Samples qedsat's resident memory, checking on, during a search that will not end.

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import type { RunStatistics } from "../../solver/run/statistics.js";
import { randomFormula } from "../../spec/formulas.js";
import { QEDSAT } from "../common/paths.js";
import { formatMemory, formatRatio, startTable } from "../common/table.js";
import { describeCrash } from "../common/timed-run.js";
import { writeFormula } from "./families.js";

const PERIODS = 10;
const SAMPLES_PER_PERIOD = 12;

/** Random ternary clauses well above the threshold: far too many variables to refute, and no model to stumble on. */
const hardFormula = () => randomFormula(1, 1000, 4600);

/** 0 once the process has ended. */
async function residentMegabytes(pid: number | undefined): Promise<number> {
  const { stdout, code } = await execa("ps", ["-o", "rss=", "-p", String(pid)], { reject: false });
  if (code === "ENOENT") throw new Error("ps is not on PATH");
  return Number(stdout) / 1024;
}

export function sampleLongSearch(seconds: number): Promise<void> {
  return withTemporaryFolder(async (scratch) => {
    const path = join(scratch, "hard.cnf");
    await writeFormula(path, hardFormula());
    const search = execa(process.execPath, [QEDSAT, "--json", path], { stdin: "ignore", reject: false });
    const start = performance.now();

    const header = ["until", "largest resident size"];
    const printRow = startTable(header, [[`${seconds.toFixed(1)} s`]]);
    const peaks: number[] = [];
    for (let period = 0; period < PERIODS && search.exitCode === null; period++) {
      let peak = 0;
      for (let sample = 1; sample <= SAMPLES_PER_PERIOD; sample++) {
        const due = (seconds * (period + sample / SAMPLES_PER_PERIOD)) / PERIODS;
        await sleep(Math.max(0, start + 1000 * due - performance.now()));
        peak = Math.max(peak, await residentMegabytes(search.pid));
      }
      peaks.push(peak);
      printRow([`${((seconds * (period + 1)) / PERIODS).toFixed(1)} s`, formatMemory(peak)]);
    }

    // An interrupted search still prints its statistics.
    search.kill("SIGINT");
    const ending = await search;
    const answer: { reason?: string; statistics: RunStatistics } | undefined =
      ending.stdout === "" ? undefined : JSON.parse(ending.stdout);
    if (answer?.reason !== "interrupted")
      throw new Error(`the search did not last: ${describeCrash(ending)}`);
    const growth = (period: number) => formatRatio(peaks.at(-1), peaks[period - 1]);
    console.log(
      `\n${answer.statistics.conflicts} conflicts. The last tenth took ${growth(1)} times the memory of the first, ` +
        `and ${growth(PERIODS / 2)} times that of the fifth.`,
    );
  });
}
