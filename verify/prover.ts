// Translates the kernel of a copy of the project, and has Lean build modules against the translation.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { translateFolder } from "./translator/modules.js";

export const PROVED_FOLDER = "checker/kernel/proved";
export const LEAN_FOLDER = "verify/lean";

/** Throws an OutsideSubset, and then leaves no earlier translation behind. */
export function translateKernel(project: string): void {
  const folder = join(project, LEAN_FOLDER, "Kernel");
  rmSync(folder, { recursive: true, force: true });
  const modules = translateFolder(join(project, PROVED_FOLDER));
  mkdirSync(folder);
  for (const [name, text] of modules) writeFileSync(join(folder, `${name}.lean`), text);
}

/** Returns Lean's complaints, if it has any. It builds only what has changed. */
export async function buildModules(project: string, ...modules: string[]): Promise<string | undefined> {
  const args = ["build", "--quiet", ...modules.map((name) => `+${name}`)];
  const options = { cwd: join(project, LEAN_FOLDER), reject: false, all: true, stdin: "ignore" } as const;
  const { failed, all, shortMessage } = await execa("lake", args, options);
  return failed ? all || shortMessage || "lake failed" : undefined;
}
