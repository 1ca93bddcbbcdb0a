// Adds to each bundle the licences of the packages in it, which carry no such comments of their own.

import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { ROOT } from "./root.js";

const PACKAGE_NAME = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/;
const LEGAL_FILE = /^(licen[cs]e|notice)\b/i;

export function appendLicences({ outputs }: Metafile): void {
  for (const [path, { inputs }] of Object.entries(outputs)) {
    const names = new Set(Object.keys(inputs).flatMap((input) => packageIn(input) ?? []));
    for (const name of names) appendFileSync(join(ROOT, path), licenceComment(name));
  }
}

/** The WebAssembly modules hold AssemblyScript's allocator and parts of its standard library. */
function packageIn(input: string): string | undefined {
  return input.endsWith(".generated.js") ? "assemblyscript" : PACKAGE_NAME.exec(input)?.[1];
}

function licenceComment(name: string): string {
  const folder = join(ROOT, "node_modules", name);
  const files = readdirSync(folder).filter((file) => LEGAL_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
  return `/*! Includes code of ${name}.\n\n${texts.join("\n")}*/\n`;
}
