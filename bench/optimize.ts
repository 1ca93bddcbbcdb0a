// Runs `qedsat optimize` and its peers on WCNF and OPB files, and holds each claimed optimum to the others' models.

import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { listProblems } from "./common/corpus.js";
import { median } from "./common/figures.js";
import type { BenchOptions } from "./common/options.js";
import { QEDSAT } from "./common/paths.js";
import { startTable } from "./common/table.js";
import { runTimed } from "./common/timed-run.js";
import { score } from "./race/score.js";

const NEAR = 0.02;
const STARTUP_RUNS = 5;

interface Run {
  readonly seconds: number;
  readonly isProved: boolean;
  readonly cost: number;
  readonly lowerBound: number;
}

export async function optimize(folder: string, { limit, filter, jobs, peer = [] }: BenchOptions) {
  const problems = listProblems(folder, filter);
  const commands = [
    [process.execPath, QEDSAT, "optimize", "--jobs", `${jobs}`],
    ...peer.map((command) => command.trim().split(/\s+/)),
  ];
  const names = ["qedsat", ...commands.slice(1).map(([program]) => basename(program))];
  const header = ["problem", "best known", "bound", ...names.flatMap((name) => [name, "seconds"])];
  const widest = header.map(() => "-100000000");
  const printRow = startTable(header, [widest, ...problems.map(({ name }) => [name])]);

  const rows: { best: number; runs: Run[] }[] = [];
  for (const { name, path, bestCost } of problems) {
    const runs: Run[] = [];
    for (const command of commands) runs.push(await runOn(path, command, limit));
    const least = Math.min(...runs.map(({ cost }) => cost));
    if (runs.some(({ lowerBound }) => lowerBound > least)) {
      console.error(`${name}: a bound or an optimum lies above the cost of a model`);
      process.exitCode = 1;
    }
    const cells = runs.flatMap((run) => [shown(run.cost), run.isProved ? run.seconds.toFixed(2) : "-"]);
    printRow([name, shown(bestCost), shown(runs[0].lowerBound), ...cells]);
    rows.push({ best: Math.min(bestCost, least), runs });
  }

  for (const [column, name] of names.entries()) {
    const runs = rows.map((row) => row.runs[column]);
    const near = rows.filter(({ best }, row) => runs[row].cost - best <= NEAR * Math.abs(best));
    const startup = await startupSeconds(commands[column], limit);
    const scoreLess = (lead: number) => {
      const results = runs.map(({ isProved, seconds }) => ({
        outcome: isProved ? ("unsat" as const) : ("timeout" as const),
        seconds: Math.max(0, seconds - lead),
      }));
      return score(results, limit)?.toFixed(2);
    };
    console.log(
      `${name}: ${runs.filter(({ isProved }) => isProved).length} proved, ${near.length} within ${100 * NEAR}%; ` +
        `score ${scoreLess(0)} s, and ${scoreLess(startup)} s without a start-up of ${startup.toFixed(2)} s`,
    );
  }
}

const shown = (cost: number) => (Number.isFinite(cost) ? `${cost}` : "-");

/** At the limit the program is interrupted, and its last `o` line counts. */
async function runOn(path: string, command: readonly string[], limit: number): Promise<Run> {
  const { stdout, seconds, timedOut } = await runTimed([...command, path], limit);
  const last = (pattern: RegExp, otherwise: number) => Number(stdout.match(pattern)?.at(-1) ?? otherwise);
  const cost = last(/(?<=^o )-?\d+/gm, Number.POSITIVE_INFINITY);
  const isProved = !timedOut && /^s (OPTIMUM FOUND|UNSATISFIABLE)/m.test(stdout);
  const lowerBound = isProved ? cost : last(/(?<=less than )-?\d+/g, Number.NEGATIVE_INFINITY);
  return { seconds, isProved, cost, lowerBound };
}

/** The time for a problem of one clause. */
function startupSeconds(command: readonly string[], limit: number): Promise<number> {
  return withTemporaryFolder(async (scratch) => {
    const path = join(scratch, "one.wcnf");
    writeFileSync(path, "1 1 0\n");
    const times: number[] = [];
    while (times.length < STARTUP_RUNS) times.push((await runOn(path, command, limit)).seconds);
    return median(times);
  });
}
