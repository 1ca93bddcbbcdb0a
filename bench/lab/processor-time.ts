// Measures a command's processor time, which other work on the machine disturbs less than its wall time.

import { onPath } from "../common/outside-checkers.js";
import { runTimed, type TimedRun } from "../common/timed-run.js";

export const CLOCK = onPath("time") ? "processor" : "wall";

/** What `time -p` adds to standard error. */
const TIME_REPORT = /real +[\d.]+\s+user +([\d.]+)\s+sys +([\d.]+)\s*$/;

/** Like `runTimed`, but `seconds` are those of `CLOCK`. The limit is still on wall time. */
export async function runOnClock(command: readonly string[], limitSeconds: number): Promise<TimedRun> {
  if (CLOCK === "wall") return runTimed(command, limitSeconds);
  const run = await runTimed(["time", "-p", ...command], limitSeconds);
  const report = run.stderr.match(TIME_REPORT);
  if (!report) return run;
  return {
    ...run,
    seconds: Number(report[1]) + Number(report[2]),
    stderr: run.stderr.slice(0, report.index),
  };
}
