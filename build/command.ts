// Bundles the command. Every choice here shortens start-up: one minified file, in CommonJS, because
// Node's loader of ES modules takes longer to start than a small formula takes to solve.

import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { bundle, EXTERNAL_PACKAGES, THREAD_ENTRIES } from "./bundle.js";

/** Only bzip2 archives need this package. It gets a file of its own, which other runs do not parse. */
const BZIP2_DECODER = "unbzip2-stream/lib/bzip2.js";

const SEPARATE_DECODER: Plugin = {
  name: "separate-decoder",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${BZIP2_DECODER}$`) }, ({ kind }) =>
      kind === "entry-point" ? undefined : { path: "./bunzip2.js", external: true },
    );
  },
};

export async function bundleCommand(folder: string): Promise<void> {
  await bundle({
    entryPoints: { qedsat: "cli/main.ts", ...THREAD_ENTRIES, bunzip2: BZIP2_DECODER },
    outdir: folder,
    format: "cjs",
    platform: "node",
    target: "node20",
    // Names stay, for profilers and for reports of internal faults.
    minifyWhitespace: true,
    minifySyntax: true,
    // Node quotes the whole source line of an uncaught error.
    lineLimit: 200,
    external: EXTERNAL_PACKAGES,
    // Its one use is `createRequire`, which takes a path as well.
    define: { "import.meta.url": "__filename" },
    plugins: [SEPARATE_DECODER],
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  chmodSync(join(folder, "qedsat.js"), 0o755);
}
