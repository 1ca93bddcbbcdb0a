// Keeps a slip on the command line from overwriting an input.

import type { Stats } from "node:fs";
import { fstatSync, realpathSync, statSync } from "node:fs";
import { FileError } from "../../proof/errors.js";

const FORMULA_NAME = /\.(cnf|dimacs)(\.(gz|xz|bz2))?$/i;
const ARCHIVE_NAME = /\.(gz|xz|bz2)$/i;

/** Whatever keeps a file from being examined is reported when it is opened. */
export function examine(path: string, standardStream: number): Stats | undefined {
  try {
    return path === "-" ? fstatSync(standardStream) : statSync(path);
  } catch {
    return undefined;
  }
}

function isSameFile(first: Stats | undefined, second: Stats | undefined): boolean {
  return first !== undefined && second !== undefined && first.dev === second.dev && first.ino === second.ino;
}

export function isSameFileAs(outputPath: string, inputPath: string): boolean {
  return isSameFile(examine(outputPath, 1), examine(inputPath, 0));
}

/** `inputPaths` are the formula's and then, if one is being read, the proof's. */
export function checkOutputPath(path: string, kind: "core" | "proof", inputPaths: readonly string[]): void {
  const refusal = (reason: string): FileError =>
    new FileError(`will not write the ${kind} to ${path}: ${reason}`);
  if (examine(path, 1)?.isFile()) {
    const input = inputPaths.findIndex((inputPath) => isSameFileAs(path, inputPath));
    if (input >= 0) throw refusal(input === 0 ? "it is the formula itself" : "it is the proof being checked");
    if (
      kind === "proof" &&
      path !== "-" &&
      [path, realpathSync(path)].some((name) => FORMULA_NAME.test(name))
    ) {
      throw refusal("it exists and is named like a formula");
    }
  }
  if (ARCHIVE_NAME.test(path))
    throw refusal(`${kind}s are not compressed; give "-" and pipe it to a compressor`);
}

/** True of "-", and also of names such as /dev/stdout. Devices like /dev/null can take both outputs. */
export function isStandardOutput(path: string): boolean {
  const file = examine(path, 1);
  return path === "-" || (isSameFile(file, examine("-", 1)) && !file?.isCharacterDevice());
}
