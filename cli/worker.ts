// `qedsat worker`

import type { Command } from "commander";
import { unlessAborted } from "../base/task.js";
import { exitWith } from "./failure.js";
import { parseJobs, parseSeconds, REDIS_VARIABLE, redisUrl, subcommand } from "./flags.js";
import type { SolveFlags } from "./solve.js";
import { untilStopped } from "./stop.js";
import { printerFor, printWarning } from "./terminal.js";

const EXIT_STATUS = { stopped: 0, failed: 1 };
const DEFAULT_JOBS = 1;

export function workerCommand(): Command {
  return subcommand("worker", EXIT_STATUS.failed)
    .summary("solve cubes for the runs in a Redis")
    .description('Solve cubes for every "qedsat solve --redis" on this Redis, until stopped.')
    .option("--redis [url]", `where the runs are; ${REDIS_VARIABLE} unless given`)
    .option("--jobs <n>", "how many threads to give each run", parseJobs, DEFAULT_JOBS)
    .option("-t, --time-limit <seconds>", "stop after this much wall time", parseSeconds)
    .option("-q, --quiet", "print no comment lines")
    .addHelpText("after", "\nExit status: 0 stopped, 1 bad usage or no Redis.")
    .action((flags: SolveFlags) => exitWith(work(flags), EXIT_STATUS));
}

async function work(flags: SolveFlags): Promise<number> {
  const printer = printerFor(flags, EXIT_STATUS.failed);
  const onStatus = (text: string): void => printer.comment(text);
  await untilStopped(flags.timeLimit, async (signal) => {
    const { serve } = await import("../parallel/redis/serve.js");
    const settings = { jobs: flags.jobs ?? DEFAULT_JOBS, signal, onStatus, onWarning: printWarning };
    await serve(redisUrl(flags.redis), settings).catch(unlessAborted(signal));
  });
  return EXIT_STATUS.stopped;
}
