// Tells whether an output is up to date, by the content of what it is made from.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.js";

interface Inputs {
  /** Every TypeScript file in these is hashed. */
  readonly folders: readonly string[];
  readonly files: readonly string[];
  /** The manifest of each is hashed, so a new version makes the output stale. */
  readonly packages: readonly string[];
}

export function fingerprint({ folders, files, packages }: Inputs, root = ROOT): string {
  const sources = folders.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, name)),
  );
  const manifests = packages.map((name) => `node_modules/${name}/package.json`);
  const hash = createHash("sha256");
  for (const path of [...files, ...manifests, ...sources.sort()]) {
    hash.update(path).update(readFileSync(join(root, path)));
  }
  return hash.digest("hex");
}

/** Empties the folder and fills it again, unless it is whole and was made from the same sources. */
export async function refreshFolder(
  name: string,
  sources: string,
  fill: (folder: string) => Promise<void>,
  root = ROOT,
): Promise<void> {
  const folder = join(root, name);
  const stampPath = join(folder, ".fingerprint");
  const stamp = (): string => {
    const outputs = readdirSync(folder).filter((output) => !output.startsWith("."));
    return `${[sources, ...outputs.sort()].join("\n")}\n`;
  };
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp()) return;
  rmSync(folder, { recursive: true, force: true });
  await fill(folder);
  // Last, so that a build that was interrupted does not pass for a finished one.
  writeFileSync(stampPath, stamp());
}
