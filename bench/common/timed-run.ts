// Runs one command against the wall clock. Where GNU time is installed it wraps the command and reports
// its peak memory and processor time. The system records those anyway, so nothing polls while the command runs.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa, execaSync } from "execa";
import { signalGroup } from "../../io/node/program.js";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";

export interface TimedRun {
  readonly seconds: number;
  readonly timedOut: boolean;
  /** Peak resident memory, unless it could not be measured. */
  readonly peakMegabytes: number | undefined;
  /** Other work on the machine disturbs it less than the wall time. */
  readonly processorSeconds?: number | undefined;
  readonly exitCode: number | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

const GRACE_SECONDS = 1;
/** A solver that should stop itself at its limit counts as hung this much later. */
export const HUNG_SECONDS = 20;

export const gnuTime = ["time", "gtime"].find((name) =>
  execaSync(name, ["--version"], { reject: false }).stdout?.includes("GNU"),
);

export function runTimed(
  command: readonly string[],
  limitSeconds: number,
  input?: Iterable<Uint8Array>,
): Promise<TimedRun> {
  return withTemporaryFolder(async (scratch) => {
    const report = join(scratch, "usage");
    const [program, ...args] = gnuTime
      ? [gnuTime, "-q", "-f", "%M %U %S", "-o", report, ...command]
      : command;

    // In a process group of its own, so that a signal reaches the command and not just its wrapper.
    const child = execa(program, args, { detached: true, stdin: input ?? "ignore", reject: false });
    const kill = () => signalGroup(child, "SIGKILL");
    const timers = [
      // GNU time outlives an interrupt, and so still reports the memory of a run that timed out.
      setTimeout(() => signalGroup(child, "SIGINT"), 1000 * limitSeconds),
      setTimeout(kill, 1000 * (limitSeconds + GRACE_SECONDS)),
    ];
    process.prependListener("exit", kill);
    const { durationMs, exitCode, stdout, stderr } = await child;
    process.off("exit", kill);
    timers.forEach(clearTimeout);

    const seconds = durationMs / 1000;
    // The report is empty when the wrapper had to be killed too.
    const [kilobytes, user, system] = existsSync(report)
      ? readFileSync(report, "utf8").split(" ").map(Number)
      : [];
    const peakMegabytes = kilobytes > 0 ? kilobytes / 1024 : undefined;
    const processorSeconds = kilobytes > 0 ? user + system : undefined;
    const timedOut = seconds >= limitSeconds;
    return { seconds, timedOut, peakMegabytes, processorSeconds, exitCode, stdout, stderr };
  });
}

/** How a process ended and its last complaint, in one line. */
export function describeCrash({ exitCode, stderr }: { exitCode?: number | undefined; stderr: string }) {
  const ending = exitCode === undefined ? "killed" : `exit status ${exitCode}`;
  const lines = stderr.trim().split("\n");
  const complaint = lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1);
  return `${ending}: ${complaint || "no answer that fits it"}`;
}
