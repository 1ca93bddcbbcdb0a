// Measures what qedsat costs before any search: a trivial formula against a Node that does nothing.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";
import { toDimacs } from "../../proof/dimacs/clause-lists.js";
import { median } from "../common/figures.js";
import { QEDSAT } from "../common/paths.js";
import { describeCrash, runTimed } from "../common/timed-run.js";

/** Median wall times. */
export interface Startup {
  readonly repeats: number;
  readonly nodeMilliseconds: number;
  readonly qedsatMilliseconds: number;
}

const LIMIT_SECONDS = 10;

/** The two commands take turns, so a change in the machine's load falls on both. */
export function measureStartup(repeats = 21): Promise<Startup> {
  return withTemporaryFolder(async (scratch) => {
    const formulaPath = join(scratch, "trivial.cnf");
    writeFileSync(formulaPath, toDimacs([[1, 2], [-1]]));
    const node: number[] = [];
    const qedsat: number[] = [];
    for (let repeat = 0; repeat < repeats; repeat++) {
      node.push(await timeNode(["-e", "0"], 0));
      qedsat.push(await timeNode([QEDSAT, formulaPath], 10));
    }
    return { repeats, nodeMilliseconds: median(node), qedsatMilliseconds: median(qedsat) };
  });
}

async function timeNode(args: string[], expectedExitCode: number): Promise<number> {
  const run = await runTimed([process.execPath, ...args], LIMIT_SECONDS);
  if (run.exitCode !== expectedExitCode) throw new Error(`cannot measure start-up: ${describeCrash(run)}`);
  return 1000 * run.seconds;
}
