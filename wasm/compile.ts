// Compiles a class in the AssemblyScript subset, with all that it imports, to WebAssembly.
//
// Sources are written for tsc, and asc gets them through its `readFile` hook:
// - an import of `name.js` is answered with `name.asc.ts` if there is one, or else with `name.ts`;
// - `import type` loses its `type`, which asc cannot parse;
// - a line `// @inline` or `// @global` becomes the decorator, which tsc allows on no function.

import { existsSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { Transform } from "assemblyscript/asc";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import ts from "typescript";
import { deriveExports } from "./exports.js";

export interface Compiled {
  binary: Uint8Array;
  /** The name of each call's result type. */
  results: Record<string, string>;
  /** The text format, if it was asked for. It shows what the hot loops became. */
  text: string;
}

const FLAGS = [
  ["-O3", "--noAssert"],
  ["--uncheckedBehavior", "always"],
  // No shadow stack and no write barriers: garbage is collected only as a call begins.
  ["--runtime", "minimal"],
  // Keeps function names for profilers.
  ["--debug"],
].flat();

// `heap.asc.ts` takes the place of that runtime. To name it by the flag would bring the shadow stack back.
asc.libraryFiles["rt/index-minimal"] = "";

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

/** Every line keeps its number, so asc's messages fit the file. */
function adapt(name: string, text: string): string {
  const { statements } = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  let adapted = text;
  for (const { importClause } of statements.filter(ts.isImportDeclaration).reverse()) {
    if (importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword && importClause.namedBindings)
      adapted = adapted.slice(0, importClause.pos) + adapted.slice(importClause.namedBindings.pos);
  }
  return adapted.replace(/\/\/ (@inline|@global)\n/g, "$1\n");
}

/** `standIns` maps a file's path to the source that is compiled in its place. Paths are relative to `root`. */
export async function compile(
  root: string,
  file: string,
  className: string,
  standIns: Record<string, string>,
  wantsText = false,
): Promise<Compiled> {
  function read(path: string): string | undefined {
    const found = [path.replace(/\.ts$/, ".asc.ts"), path]
      .map((each) => resolve(root, each))
      .find(existsSync);
    return standIns[path] ?? (found && readFileSync(found, "utf8"));
  }
  const { dir, base } = posix.parse(file);
  const entry = posix.join(dir, "exports.ts");
  const { source, results } = deriveExports(className, base, read(file) ?? "", posix.relative(dir, "wasm"));
  const compiled: Compiled = { binary: new Uint8Array(), results, text: "" };
  const outputs = ["-o", "out.wasm", ...(wantsText ? ["-t", "out.wat"] : [])];
  const { error, stderr } = await asc.main([entry, ...outputs, ...FLAGS], {
    transforms: [LIMITED_INLINING as Transform],
    readFile(name) {
      // asc adds ".ts" to the path that is imported.
      const text = name === entry ? source : read(name.replace(/\.js\.ts$/, ".ts"));
      return text === undefined ? null : adapt(name, text);
    },
    writeFile(_name, contents) {
      if (typeof contents === "string") compiled.text = contents;
      else compiled.binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return compiled;
}
