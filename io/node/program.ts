// Runs an outside program, with an argument list and no shell.

import type { ChildProcess } from "node:child_process";
import { execa } from "execa";
import { UserError } from "../../base/errors.js";
import { MAX_TIMER_MILLISECONDS } from "../../base/turn.js";

export interface Program {
  readonly words: readonly string[];
  readonly timeoutSeconds: number;
  /** Added to our own environment. */
  readonly env?: Readonly<Record<string, string>>;
}

interface Mishap {
  readonly kind: "hang" | "flood" | "crash";
  readonly detail: string;
}

export interface Ending {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number | undefined;
  readonly fault: Mishap | undefined;
  /** The exit status, with the last line of standard error. */
  readonly summary: string;
}

const MAX_OUTPUT_BYTES = 1 << 24;
/** After a program exits, how long its children may keep its output open before they are killed. */
const LAST_OUTPUT_MILLISECONDS = 250;
const MAX_QUOTED_CHARACTERS = 200;

export const excerpt = (text: string): string => text.trim().slice(0, MAX_QUOTED_CHARACTERS);

/** Signals a child that leads a process group of its own, and all that it has started. */
export function signalGroup(child: Pick<ChildProcess, "pid" | "kill">, signal: NodeJS.Signals): void {
  try {
    if (child.pid !== undefined) process.kill(-child.pid, signal);
  } catch {
    // The group has ended already, or the system has no groups.
    child.kill(signal);
  }
}

export async function runProgram(
  { words, timeoutSeconds, env = {} }: Program,
  input: string,
  signal: AbortSignal,
): Promise<Ending> {
  // In a process group of its own, so that a wrapper script's children end with it.
  const child = execa(words[0], words.slice(1), {
    input,
    env,
    detached: true,
    reject: false,
    stripFinalNewline: false,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  function kill(): void {
    signalGroup(child, "SIGKILL");
    // A child that has left the group could keep the pipes open for ever.
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy();
  }
  let isHung = false;
  let timer = setTimeout(
    () => {
      isHung = true;
      kill();
    },
    Math.min(1000 * timeoutSeconds, MAX_TIMER_MILLISECONDS),
  );
  child.once("exit", () => {
    clearTimeout(timer);
    timer = setTimeout(kill, LAST_OUTPUT_MILLISECONDS);
  });
  signal.addEventListener("abort", kill);
  process.on("exit", kill);
  const result = await child;
  clearTimeout(timer);
  signal.removeEventListener("abort", kill);
  process.off("exit", kill);
  kill();

  if (child.pid === undefined) {
    const cause =
      { ENOENT: "no such program", EACCES: "permission denied" }[String(result.code)] ??
      result.originalMessage;
    throw new UserError(`cannot run ${words[0]}: ${cause}`);
  }
  const { stdout, stderr, exitCode } = result;
  const lastLine = excerpt(stderr.trim().split("\n").at(-1) ?? "");
  const summary = `${exitCode === undefined ? `killed by ${result.signal}` : `exit status ${exitCode}`}${lastLine && `, after "${lastLine}"`}`;
  let fault: Mishap | undefined;
  if (result.isMaxBuffer) fault = { kind: "flood", detail: `it wrote more than ${MAX_OUTPUT_BYTES} bytes` };
  else if (isHung) fault = { kind: "hang", detail: `it did not end within ${timeoutSeconds} s` };
  else if (exitCode === undefined) fault = { kind: "crash", detail: summary };
  return { stdout, stderr, exitCode, summary, fault };
}
