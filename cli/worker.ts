// `qedsat worker`

import type { Command } from "commander";
import { isAbort } from "../api/node/command.js";
import { exitWith } from "./failure.js";
import { parseJobs, parseSeconds, REDIS_VARIABLE, redisUrl, subcommand } from "./flags.js";
import { listenForStop } from "./stop.js";
import { Printer, printDiagnostic } from "./terminal.js";

const FAILED = 1;

interface Flags {
  readonly redis?: string | true;
  readonly jobs: number;
  readonly timeLimit?: number;
  readonly quiet?: true;
}

export function workerCommand(): Command {
  return subcommand("worker", FAILED)
    .summary("solve cubes for the runs in a Redis")
    .description('Solve cubes for every "qedsat solve --redis" on this Redis, until stopped.')
    .option("--redis [url]", `where the runs are; ${REDIS_VARIABLE} unless given`)
    .option("--jobs <n>", "how many threads to give each run", parseJobs, 1)
    .option("-t, --time-limit <seconds>", "stop after this much wall time", parseSeconds)
    .option("-q, --quiet", "print no comment lines")
    .addHelpText("after", "\nExit status: 0 stopped, 1 bad usage or no Redis.")
    .action((flags: Flags) => exitWith(work(flags), () => FAILED));
}

async function work(flags: Flags): Promise<void> {
  const printer = new Printer(process.stdout, flags.quiet === true, FAILED);
  const { signal, release } = listenForStop(flags.timeLimit);
  try {
    const { serve } = await import("../parallel/redis/serve.js");
    await serve(redisUrl(flags.redis), {
      jobs: flags.jobs,
      signal,
      onStatus: (text) => printer.comment(text),
      onWarning: (text) => printDiagnostic("warning", text),
    });
  } catch (error) {
    if (!isAbort(error, signal)) throw error;
  } finally {
    release();
  }
}
