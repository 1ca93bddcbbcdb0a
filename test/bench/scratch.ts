// Temporary folders that are gone afterwards, even when the process exits in the middle of the work.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const inUse = new Set<string>();

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  inUse.delete(folder);
}

process.on("exit", () => inUse.forEach(remove));

export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "qedsat-bench-"));
  inUse.add(folder);
  try {
    return await work(folder);
  } finally {
    remove(folder);
  }
}
