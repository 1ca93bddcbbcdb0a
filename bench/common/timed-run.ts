// Runs one command against the wall clock. Where GNU time is installed it wraps the command and reports
// its peak memory, which the operating system records anyway, so nothing polls while the command runs.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa, execaSync } from "execa";
import { withTemporaryFolder } from "../../io/node/temporary-folder.js";

export interface TimedRun {
  readonly seconds: number;
  readonly timedOut: boolean;
  /** Peak resident memory, unless it could not be measured. */
  readonly peakMegabytes: number | undefined;
  readonly exitCode: number | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

const GRACE_SECONDS = 1;

const gnuTime = ["time", "gtime"].find((name) =>
  execaSync(name, ["--version"], { reject: false }).stdout?.includes("GNU"),
);

export function runTimed(
  command: readonly string[],
  limitSeconds: number,
  input?: Iterable<Uint8Array>,
): Promise<TimedRun> {
  return withTemporaryFolder(async (scratch) => {
    const report = join(scratch, "peak-kilobytes");
    const [program, ...args] = gnuTime ? [gnuTime, "-q", "-f", "%M", "-o", report, ...command] : command;

    // In a process group of its own, so that a signal reaches the command and not just its wrapper.
    const child = execa(program, args, { detached: true, stdin: input ?? "ignore", reject: false });
    const kill = () => signalGroup(child.pid, "SIGKILL");
    const timers = [
      // GNU time outlives an interrupt, and so still reports the memory of a run that timed out.
      setTimeout(() => signalGroup(child.pid, "SIGINT"), 1000 * limitSeconds),
      setTimeout(kill, 1000 * (limitSeconds + GRACE_SECONDS)),
    ];
    process.prependListener("exit", kill);
    const { durationMs, exitCode, stdout, stderr } = await child;
    process.off("exit", kill);
    timers.forEach(clearTimeout);

    const seconds = durationMs / 1000;
    const peakMegabytes = gnuTime ? readMegabytes(report) : undefined;
    return { seconds, timedOut: seconds >= limitSeconds, peakMegabytes, exitCode, stdout, stderr };
  });
}

function signalGroup(leader: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (leader !== undefined) process.kill(-leader, signal);
  } catch {
    // The group has just ended by itself.
  }
}

/** The report is empty when the wrapper had to be killed too. */
function readMegabytes(report: string): number | undefined {
  const kilobytes = existsSync(report) ? Number(readFileSync(report, "utf8")) : 0;
  return kilobytes > 0 ? kilobytes / 1024 : undefined;
}

/** How a process ended and its last complaint, in one line. */
export function describeCrash({ exitCode, stderr }: { exitCode?: number | undefined; stderr: string }) {
  const ending = exitCode === undefined ? "killed" : `exit status ${exitCode}`;
  const lines = stderr.trim().split("\n");
  const complaint = lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1);
  return `${ending}: ${complaint || "no answer that fits it"}`;
}
