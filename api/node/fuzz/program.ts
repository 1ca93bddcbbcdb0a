// Runs the program under test, with an argument list and no shell.

import { execa } from "execa";
import { parse } from "shell-quote";
import { UserError } from "../../../proof/errors.js";
import type { Fault } from "../../fuzz/campaign.js";
import { MAX_TIMER_MILLISECONDS } from "../../turn.js";

export interface Program {
  readonly words: readonly string[];
  readonly timeoutSeconds: number;
}

export interface Ending {
  readonly stdout: string;
  readonly exitCode: number | undefined;
  /** A hang, a flood of output, or death by a signal. */
  readonly fault: Fault | undefined;
  /** The exit status, with the last line of standard error. */
  readonly summary: string;
}

const MAX_OUTPUT_BYTES = 1 << 24;
/** How long what a program leaves running may hold its output open. */
const LAST_OUTPUT_MILLISECONDS = 250;
const MAX_QUOTED_CHARACTERS = 200;

/** Splits at spaces outside quotes, and expands nothing. */
export function splitCommand(command: string): string[] {
  const needsShell = new UserError(`the command "${command}" needs a shell: put it in a script`);
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(command, (name) => `$${name}`);
  } catch {
    throw needsShell;
  }
  const words = parsed.map((word) => {
    if (typeof word === "string") return word;
    if ("pattern" in word) return word.pattern;
    throw needsShell;
  });
  if (!words[0]) throw new UserError("the command to test is empty");
  return words;
}

export const excerpt = (text: string): string => text.trim().slice(0, MAX_QUOTED_CHARACTERS);

export async function runProgram(
  { words, timeoutSeconds }: Program,
  more: readonly string[],
  input: string,
  signal: AbortSignal,
): Promise<Ending> {
  // In a process group of its own, so that a wrapper script's children end with it.
  const child = execa(words[0], [...words.slice(1), ...more], {
    input,
    detached: true,
    reject: false,
    stripFinalNewline: false,
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  function kill(): void {
    try {
      if (child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
    } catch {
      // The group has ended already, or the system has no groups.
      child.kill("SIGKILL");
    }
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
  const ended = (kind: string, detail: string): Ending => ({
    stdout,
    exitCode,
    summary,
    fault: { kind, detail },
  });
  if (result.isMaxBuffer) return ended("flood", `it wrote more than ${MAX_OUTPUT_BYTES} bytes`);
  if (isHung) return ended("hang", `it did not end within ${timeoutSeconds} s`);
  return exitCode === undefined ? ended("crash", summary) : { stdout, exitCode, summary, fault: undefined };
}
