// Compiles TypeScript in the AssemblyScript subset to WebAssembly.
//
// Sources are written for tsc and adapted as asc reads them:
// - where `name.asc.ts` stands beside `name.ts`, it is read instead;
// - `import type` becomes `import`, and `.js` suffixes go;
// - a line `// @inline` becomes the decorator, which tsc would have to run.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Transform } from "assemblyscript/asc";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

export interface Compiled {
  binary: Uint8Array;
  /** The text format, for reading what the hot loops became. */
  text: string;
}

const FLAGS = [
  ["-O3", "--noAssert"],
  ["--uncheckedBehavior", "always"],
  // No shadow stack and no write barriers: the host collects between calls.
  ["--runtime", "minimal", "--exportRuntime"],
  // Keeps function names for profilers.
  ["--debug"],
].flat();

/**
 * V8 optimizes a function as a whole, in more than linear time, and Node waits for that before it exits.
 * Inlining these would make the garbage collector and the loops that dispatch work very large, or put a
 * call beside a hot loop.
 */
const NEVER_INLINED = ["*/__visit", "*#step", "*#visitCore", "*#visitNonCore", "*#begin", "*#constructor"];

const LIMITED_INLINING = {
  afterCompile(module: binaryen.Module): void {
    for (const pattern of NEVER_INLINED) {
      binaryen.setPassArgument("no-inline", pattern);
      module.runPasses(["no-inline"]);
    }
  },
};

function adapt(source: string): string {
  return source
    .replaceAll(/^import type /gm, "import ")
    .replaceAll(/(from "[^"]+)\.js"/g, '$1"')
    .replaceAll(/^(\s*)\/\/ @inline$/gm, "$1@inline");
}

/** `generated` maps a file's path, relative to `root`, to the source that stands in for it. */
export async function compile(
  root: string,
  entry: string,
  generated: Record<string, string>,
): Promise<Compiled> {
  const compiled: Compiled = { binary: new Uint8Array(), text: "" };
  const { error, stderr } = await asc.main([entry, "-o", "out.wasm", "-t", "out.wat", ...FLAGS], {
    transforms: [LIMITED_INLINING as Transform],
    readFile(name) {
      if (name in generated) return adapt(generated[name]);
      const path = resolve(root, name);
      const found = [path.replace(/\.ts$/, ".asc.ts"), path].find(existsSync);
      return found === undefined ? null : adapt(readFileSync(found, "utf8"));
    },
    writeFile(_name, contents) {
      if (typeof contents === "string") compiled.text = contents;
      else compiled.binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return compiled;
}
