// Bundles the library as ES modules. What its entries share goes into chunks, so that an error
// from `qedsat/node` is an instance of the class that `qedsat` exports.

import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { bundle, EXTERNAL_PACKAGES, THREAD_ENTRIES } from "./bundle.js";
import { bundleDeclarations } from "./declarations.js";

const ENTRIES = {
  index: "api/index.ts",
  node: "api/node/index.ts",
  logic: "logic/index.ts",
  spec: "spec/index.ts",
};

/**
 * On import, zod puts its settings and its registry on `globalThis`. Our copy gets an object of its own
 * in that place, so it adds no globals and ignores the settings of a user's copy.
 */
const PRIVATE_ZOD: Plugin = {
  name: "private-zod",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]zod[\\/]v4[\\/]core[\\/](core|registries)\.js$/ }, ({ path }) => ({
      contents: `const globalThis = {};\n${readFileSync(path, "utf8")}`,
    }));
  },
};

export async function bundleLibrary(folder: string): Promise<void> {
  await bundle({
    entryPoints: { ...ENTRIES, ...THREAD_ENTRIES },
    outdir: folder,
    splitting: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    external: ["node:*", ...EXTERNAL_PACKAGES],
    // This puts the values of constants in place, which the readers' inner loops need.
    minifySyntax: true,
    plugins: [PRIVATE_ZOD],
  });
  await bundleDeclarations(ENTRIES, folder);
}
