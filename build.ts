// `npm run build`: compiles the engine to WebAssembly, then bundles the command into dist/.
// With `--wat FILE` it also saves the engine in WebAssembly's text format.

import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { optionsSource, statisticsSource } from "./solver/host/declarations.js";
import { compile } from "./wasm/compile.js";

const root = dirname(fileURLToPath(import.meta.url));
const { values: flags } = parseArgs({ options: { wat: { type: "string" } } });

const { binary, text } = await compile(root, "solver/exports.asc.ts", {
  "solver/options.ts": optionsSource(),
  "solver/statistics.ts": statisticsSource(),
});
writeFileSync(
  join(root, "wasm/engine.generated.js"),
  `export const ENGINE_BASE64 = "${Buffer.from(binary).toString("base64")}";\n`,
);
if (flags.wat !== undefined) writeFileSync(flags.wat, text);

rmSync(join(root, "dist"), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { qedsat: "cli/main.ts" },
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // zod is bundled, because loading all of it would double the start-up time.
  external: ["commander", "execa", "unbzip2-stream", "xz-decompress"],
});
chmodSync(join(root, "dist/qedsat.js"), 0o755);
