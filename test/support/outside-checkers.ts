// Runs other people's proof checkers. Each signals success in its own way, and none by exit status alone,
// so a proof counts as verified only when the verdict line and the status both say so.

import { accessSync, constants, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { totalmem } from "node:os";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { toDimacs } from "./formulas.js";
import { readClauses } from "./read-clauses.js";

export type OutsideChecker = "drat-trim" | "lrat-trim" | "cake_lpr";

export interface CheckerVerdict {
  readonly verified: boolean;
  /** Standard output and standard error, interleaved. */
  readonly output: string;
}

export function onPath(name: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => isProgram(join(folder, name)));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * By default drat-trim and lrat-trim check only the steps that the refutation uses; cake_lpr always
 * checks all. Throws if the checker is not installed, lest its absence pass for a refusal.
 */
export async function runOutsideChecker(
  name: OutsideChecker,
  formulaPath: string,
  proofPath: string,
  { checkEveryStep = false }: { checkEveryStep?: boolean } = {},
): Promise<CheckerVerdict> {
  if (!onPath(name)) throw new Error(`${name} is not on PATH`);
  const files = [formulaPath, proofPath];

  switch (name) {
    case "drat-trim": {
      const { exitCode, said, output } = await run(name, checkEveryStep ? [...files, "-f"] : files);
      // It says "s VERIFIED" yet exits 1 on finding an empty input clause, which may be a misread comment.
      const verified = said("s VERIFIED") && (exitCode === 0 || (await hasEmptyClause(formulaPath)));
      return { verified, output };
    }
    case "lrat-trim": {
      const { exitCode, said, output } = await run(name, checkEveryStep ? ["-S", ...files] : files);
      return { verified: said("s VERIFIED") && exitCode === 20, output };
    }
    case "cake_lpr": {
      const { exitCode, said, output } = await run(name, files, cakeMemory(files));
      return { verified: said("s VERIFIED UNSAT") && exitCode === 0, output };
    }
  }
}

async function run(program: string, args: string[], env: Record<string, string> = {}) {
  const { exitCode, all: output } = await execa(program, args, {
    env,
    all: true,
    stdin: "ignore",
    reject: false,
  });
  // drat-trim starts its lines with a carriage return.
  const lines = output.split(/[\r\n]/);
  return { exitCode, output, said: (verdict: string) => lines.includes(verdict) };
}

const hasEmptyClause = async (path: string) =>
  (await readClauses(path)).some((clause) => clause.length === 0);

/** cake_lpr cannot grow its heap, and by default reserves 8 GB however small the files are. */
function cakeMemory(files: string[]): Record<string, string> {
  const megabytes = (bytes: number) => Math.ceil(bytes / 2 ** 20);
  const input = files.reduce((bytes, path) => bytes + statSync(path).size, 0);
  const heap = Math.min(64 + megabytes(100 * input), megabytes(totalmem() / 4));
  return { CML_HEAP_SIZE: String(heap), CML_STACK_SIZE: String(Math.ceil(heap / 4)) };
}

/**
 * Copies a formula in the one layout that every checker reads correctly: an exact header, one clause a line,
 * no comments. Clauses keep their order and their literals, so LRAT ids mean the same in both files.
 */
export async function writeNormalizedCopy(formulaPath: string, copyPath: string): Promise<void> {
  await writeFile(copyPath, toDimacs(await readClauses(formulaPath)));
}
