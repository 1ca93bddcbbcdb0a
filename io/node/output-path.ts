// Keeps a slip on the command line from overwriting an input.

import type { BigIntStats } from "node:fs";
import { fstatSync, realpathSync, statSync } from "node:fs";
import { FileError } from "../../base/errors.js";
import { formulaIn } from "./formula-sniffer.js";

const FORMULA_NAME = /\.(cnf|icnf|wcnf|opb|dimacs)(\.(gz|xz|lzma|bz2|zst|7z|zip))?$/i;
/** No earlier output has such a name. */
const PROBLEM_NAME = /\.(wcnf|opb)(\.\w+)?$/i;

export type OutputKind =
  | "core"
  | "proof"
  | "result"
  | "picture"
  | "reproducer"
  | "trail log"
  | "reduced trail"
  | "simplified formula"
  | "encoded formula";

const FROM_TRAILS: readonly OutputKind[] = ["picture", "reduced trail"];
/** These are formulas, and may replace an earlier one. */
const FORMULAS: readonly OutputKind[] = ["core", "reproducer", "simplified formula", "encoded formula"];

/** Undefined if the file cannot be examined. The cause is reported later, when the file is opened. */
export function examine(path: string, standardStream: number): BigIntStats | undefined {
  try {
    return path === "-" ? fstatSync(standardStream, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The numbers are exact: those of NTFS pass 2^53, where doubles would make two files one. */
export function isSameFile(first: BigIntStats | undefined, second: BigIntStats | undefined): boolean {
  return first !== undefined && second !== undefined && first.dev === second.dev && first.ino === second.ino;
}

/** `inputPaths` are the formula's, or the trail's, and then, if one is being read, the proof's. */
export async function checkOutputPath(
  path: string,
  kind: OutputKind,
  inputPaths: readonly string[],
): Promise<void> {
  const refusal = (reason: string): FileError =>
    new FileError(`will not write the ${kind} to ${path}: ${reason}`);
  const output = examine(path, 1);
  if (!output?.isFile()) return;
  const input = inputPaths.findIndex((inputPath) => isSameFile(output, examine(inputPath, 0)));
  if (input === 0) throw refusal(`it is the ${FROM_TRAILS.includes(kind) ? "trail file" : "formula"} itself`);
  if (input > 0)
    throw refusal(kind === "result" ? "it is the file of cubes" : "it is the proof being checked");
  if (path === "-") return;
  const protectedName = FORMULAS.includes(kind) ? PROBLEM_NAME : FORMULA_NAME;
  if ([path, realpathSync(path)].some((name) => protectedName.test(name)))
    throw refusal("it exists and is named like a formula");
  if (FORMULAS.includes(kind)) return;
  const formula = output.size > 0 && (await formulaIn(path, Number(output.size)));
  if (formula) throw refusal(formula);
}

/** True of "-", and also of names such as /dev/stdout. Devices like /dev/null can take both outputs. */
export function isStandardOutput(path: string): boolean {
  const file = examine(path, 1);
  return path === "-" || (isSameFile(file, examine("-", 1)) && !file?.isCharacterDevice());
}
