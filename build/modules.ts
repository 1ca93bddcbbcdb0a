// Compiles the classes that have two builds to WebAssembly, each into a JavaScript module in wasm/.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { optionsSource, statisticsSource } from "../solver/host/declarations.js";
import { fingerprint } from "./freshness.js";
import { ROOT } from "./root.js";

export const MODULES = [
  { name: "engine", className: "Engine", file: "solver/engine.ts" },
  { name: "elaborator", className: "Elaborator", file: "checker/file/elaborator/elaborator.ts" },
  { name: "encoder", className: "StepEncoder", file: "checker/feed/encoder/encoder.ts" },
  { name: "skimmer", className: "LratSkimmer", file: "proof/steps/lrat-skimmer.ts" },
  { name: "transcriber", className: "LratTranscriber", file: "proof/steps/lrat-transcriber.ts" },
];

const STAND_INS = { "solver/options.ts": optionsSource(), "solver/statistics.ts": statisticsSource() };

/** `engineTextPath` gets the engine in WebAssembly's text format. */
export async function compileModules(engineTextPath: string | undefined): Promise<void> {
  for (const { name, className, file } of MODULES) {
    const path = join(ROOT, `wasm/${name}.generated.js`);
    const sources = fingerprint({
      folders: [posix.dirname(file), "proof", "wasm"],
      files: ["build/modules.ts"],
      packages: ["assemblyscript"],
    });
    const heading = `// Compiled from sources with the fingerprint ${sources}.\n`;
    const textPath = name === "engine" ? engineTextPath : undefined;
    if (textPath === undefined && existsSync(path) && readFileSync(path, "utf8").startsWith(heading))
      continue;
    const { compile } = await import("../wasm/compile.js");
    const { binary, results, text } = await compile(ROOT, file, className, STAND_INS, textPath !== undefined);
    const compiled = JSON.stringify({ results, base64: Buffer.from(binary).toString("base64") });
    writeFileSync(path, `${heading}export const ${name.toUpperCase()} = ${compiled};\n`);
    if (textPath !== undefined) writeFileSync(textPath, text);
  }
}
