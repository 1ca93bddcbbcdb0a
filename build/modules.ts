// Compiles the engine, the elaborator and the encoder to WebAssembly, each into a JavaScript module in wasm/.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { optionsSource, statisticsSource } from "../solver/host/declarations.js";
import { fingerprint } from "./freshness.js";
import { ROOT } from "./root.js";

const MODULES = [
  {
    name: "engine",
    folder: "solver",
    generated: { "solver/options.ts": optionsSource(), "solver/statistics.ts": statisticsSource() },
  },
  { name: "elaborator", folder: "checker/file/elaborator", generated: {} },
  { name: "encoder", folder: "checker/feed/encoder", generated: {} },
];

/** `engineTextPath` gets the engine in WebAssembly's text format. */
export async function compileModules(engineTextPath: string | undefined): Promise<void> {
  for (const { name, folder, generated } of MODULES) {
    const path = join(ROOT, `wasm/${name}.generated.js`);
    const sources = fingerprint({
      folders: [folder, "proof", "wasm"],
      files: ["build/modules.ts"],
      packages: ["assemblyscript"],
    });
    const heading = `// Compiled from sources with the fingerprint ${sources}.\n`;
    const textPath = name === "engine" ? engineTextPath : undefined;
    if (textPath === undefined && existsSync(path) && readFileSync(path, "utf8").startsWith(heading))
      continue;
    const { compile } = await import("../wasm/compile.js");
    const { binary, text } = await compile(ROOT, `${folder}/exports.asc.ts`, generated);
    const base64 = Buffer.from(binary).toString("base64");
    writeFileSync(path, `${heading}export const ${name.toUpperCase()}_BASE64 = "${base64}";\n`);
    if (textPath !== undefined) writeFileSync(textPath, text);
  }
}
