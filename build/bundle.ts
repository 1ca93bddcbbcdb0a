// What the bundles of the command and of the library have in common.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { appendLicences } from "./licences.js";
import { ROOT } from "./root.js";

const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** What a user installs with qedsat is loaded only by the commands and inputs that need it. The rest is bundled. */
export const EXTERNAL_PACKAGES = Object.keys({ ...dependencies, ...peerDependencies });

/** Worker threads load these by name, from beside the bundle that starts them. */
export const THREAD_ENTRIES = {
  "kernel-worker": "checker/kernel/node/worker.ts",
  "elaborator-worker": "checker/node/elaborator-worker.ts",
  "cube-worker": "parallel/threads/cube-worker.ts",
  "model-worker": "app/node/model-worker.ts",
  "lock-worker": "parallel/checkpoint/lock-worker.ts",
};

export async function bundle(options: BuildOptions): Promise<void> {
  const { metafile } = await build({ ...options, absWorkingDir: ROOT, bundle: true, metafile: true });
  appendLicences(metafile);
}
