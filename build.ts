// `npm run build`: compiles the engine and the elaborator to WebAssembly, then bundles the command into dist/.
// With `--wat FILE` it also saves the engine in WebAssembly's text format.

import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { optionsSource, statisticsSource } from "./solver/host/declarations.js";

const root = dirname(fileURLToPath(import.meta.url));
const { values: flags } = parseArgs({ options: { wat: { type: "string" } } });

const MODULES = [
  {
    name: "engine",
    folder: "solver",
    generated: { "solver/options.ts": optionsSource(), "solver/statistics.ts": statisticsSource() },
  },
  { name: "elaborator", folder: "checker/elaborator", generated: {} },
];

/** Names everything that a module compiled from this folder can depend on. */
function fingerprint(ownFolder: string): string {
  const sources = [ownFolder, "proof", "wasm"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const path of ["build.ts", "node_modules/assemblyscript/package.json", ...sources.sort()]) {
    hash.update(path).update(readFileSync(join(root, path)));
  }
  return hash.digest("hex");
}

// Compiling takes most of the build's time, so a module that is up to date is kept.
for (const { name, folder, generated } of MODULES) {
  const path = join(root, `wasm/${name}.generated.js`);
  const heading = `// Compiled from sources with the fingerprint ${fingerprint(folder)}.\n`;
  const textPath = name === "engine" ? flags.wat : undefined;
  if (textPath === undefined && existsSync(path) && readFileSync(path, "utf8").startsWith(heading)) continue;
  const { compile } = await import("./wasm/compile.js");
  const { binary, text } = await compile(root, `${folder}/exports.asc.ts`, generated);
  const base64 = Buffer.from(binary).toString("base64");
  writeFileSync(path, `${heading}export const ${name.toUpperCase()}_BASE64 = "${base64}";\n`);
  if (textPath !== undefined) writeFileSync(textPath, text);
}

/** The bundle's packages carry no licence comments of their own, so their texts are appended. */
const BUNDLED_PACKAGES = ["commander", "zod"];

function licenceComment(name: string): string {
  return `/*! Includes ${name}.\n\n${readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8")}*/`;
}

// Every choice here shortens start-up: one minified file, in CommonJS, because Node's loader of
// ES modules takes longer to start than a small formula takes to solve.
rmSync(join(root, "dist"), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { qedsat: "cli/main.ts" },
  outdir: "dist",
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  // Names stay, for profilers and for reports of internal faults.
  minifyWhitespace: true,
  minifySyntax: true,
  // Node quotes the whole source line of an uncaught error.
  lineLimit: 200,
  // Loaded only for the commands and inputs that need them.
  external: [
    "@viz-js/viz",
    "execa",
    "fast-check",
    "jsonc-parser",
    "shell-quote",
    "unbzip2-stream",
    "xz-decompress",
  ],
  // Its one use is `createRequire`, which takes a path as well.
  define: { "import.meta.url": "__filename" },
  footer: { js: BUNDLED_PACKAGES.map(licenceComment).join("\n") },
});
writeFileSync(join(root, "dist/package.json"), '{ "type": "commonjs" }\n');
chmodSync(join(root, "dist/qedsat.js"), 0o755);
