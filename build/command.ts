// Bundles the command. Every choice here shortens start-up: one minified file, in CommonJS, because
// Node's loader of ES modules takes longer to start than a small formula takes to solve.

import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { bundle, EXTERNAL_PACKAGES, THREAD_ENTRIES } from "./bundle.js";

/** Packages that only archives need. Each gets a file of its own, which other runs do not parse. */
const DECODER_ENTRIES = { inflate: "pako", bunzip2: "unbzip2-stream/lib/bzip2.js" };

const SEPARATE_DECODERS: Plugin = {
  name: "separate-decoders",
  setup(bundler) {
    for (const [name, specifier] of Object.entries(DECODER_ENTRIES))
      bundler.onResolve({ filter: new RegExp(`^${specifier}$`) }, ({ kind }) =>
        kind === "entry-point" ? undefined : { path: `./${name}.js`, external: true },
      );
  },
};

export async function bundleCommand(folder: string): Promise<void> {
  await bundle({
    entryPoints: { qedsat: "cli/main.ts", ...THREAD_ENTRIES, ...DECODER_ENTRIES },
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
    plugins: [SEPARATE_DECODERS],
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  chmodSync(join(folder, "qedsat.js"), 0o755);
}
