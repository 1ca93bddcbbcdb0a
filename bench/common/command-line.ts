// Parses the flags' values, and runs a command so that any error ends in a one-line message.

import { existsSync, statSync } from "node:fs";
import { constants } from "node:os";
import { basename, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { QEDSAT } from "./paths.js";

/** Bounded because a timer set too far ahead fires at once. */
const MAX_LIMIT_SECONDS = 86_400;

/** `npm run` moves to the package's root, but paths are meant from where it was typed. */
export const userPath = (path: string) => resolve(process.env.INIT_CWD ?? "", path);

export function parseLimit(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_LIMIT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give a number above 0 and at most ${MAX_LIMIT_SECONDS}.`);
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

export function parseBuild(path: string): string {
  if (statSync(userPath(path), { throwIfNoEntry: false })?.isFile()) return userPath(path);
  throw new InvalidArgumentError("Give the path of a built qedsat.js.");
}

/** A bare name is left for PATH to find. */
export const parseProgram = (program: string) =>
  basename(program) === program ? program : userPath(program);

export function requireBuild(): void {
  if (!existsSync(QEDSAT)) throw new Error('qedsat is not built: run "npm run build"');
}

export async function runCommand(command: Command): Promise<void> {
  // Dying of the signal would skip the exit listeners that end solvers and remove files.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  // The reader has closed the pipe, as `| head` does.
  process.stdout.on("error", () => process.exit(1));
  try {
    await command.parseAsync();
  } catch (error) {
    console.error(`error: ${(error instanceof Error ? error.message : String(error)).split("\n")[0]}`);
    process.exit(1);
  }
}
