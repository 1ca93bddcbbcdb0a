// `npm run build`: compiles the engine, the elaborator and the encoder to WebAssembly, then bundles the command
// into dist/ and the library into lib/. What is up to date is kept.
// With `--wat FILE` it also saves the engine in WebAssembly's text format.

import { parseArgs } from "node:util";
import { bundleCommand } from "./build/command.js";
import { fingerprint, refreshFolder } from "./build/freshness.js";
import { bundleLibrary } from "./build/library.js";
import { compileModules } from "./build/modules.js";

const { values: flags } = parseArgs({ options: { wat: { type: "string" } } });

await compileModules(flags.wat);

const sources = fingerprint({
  folders: [
    "api",
    "app",
    "base",
    "build",
    "checker",
    "cli",
    "io",
    "logic",
    "encode",
    "optimize",
    "parallel",
    "proof",
    "solver",
    "spec",
    "tools",
    "wasm",
  ],
  files: ["package.json", "tsconfig.json"],
  packages: ["assemblyscript", "commander", "esbuild", "rollup", "rollup-plugin-dts", "typescript", "zod"],
});
await refreshFolder("dist", sources, bundleCommand);
await refreshFolder("lib", sources, bundleLibrary);
