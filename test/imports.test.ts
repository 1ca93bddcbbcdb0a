// The import rules of docs/architecture.md.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { projectPath } from "./support/paths.js";

/** The first rule whose prefix fits a file applies. "type " allows types only. */
const RULES = [
  ["wasm/", ["wasm/"]],
  ["proof/", ["proof/", "wasm/"]],
  ["checker/kernel/", ["checker/kernel/", "type proof/"]],
  ["checker/", ["checker/", "proof/", "wasm/"]],
  ["solver/", ["solver/", "proof/", "wasm/"]],
  ["spec/", ["spec/"]],
  ["api/", ["api/", "checker/", "solver/", "spec/", "proof/", "wasm/"]],
  ["cli/", ["cli/", "api/", "package.json"]],
  ["build/", ["build/", "wasm/", "solver/"]],
];
const MAY_USE_NODE = ["api/node/", "cli/", "build/", "wasm/compile.ts"];

const sources = readdirSync(projectPath(""))
  .filter((folder) => RULES.some(([prefix]) => prefix === `${folder}/`))
  .flatMap((folder) =>
    readdirSync(projectPath(folder), { recursive: true }).map((name) => `${folder}/${name}`),
  )
  .filter((path) => path.endsWith(".ts"));

/** Our own modules come back as paths from the root. */
function importsOf(path) {
  const text = readFileSync(projectPath(path), "utf8");
  return ts.preProcessFile(text).importedFiles.map(({ fileName, pos }) => {
    const isOurs = fileName.startsWith(".");
    const target = isOurs ? posix.join(posix.dirname(path), fileName).replace(/\.js$/, ".ts") : fileName;
    return { target, isOurs, isType: text.startsWith("import type ", text.lastIndexOf("import", pos)) };
  });
}

const breaches = (isBreach) =>
  sources.flatMap((path) =>
    importsOf(path)
      .filter((imported) => isBreach(path, imported))
      .map(({ target }) => `${path} imports ${target}`),
  );

test("each folder imports only what it may", () => {
  expect(sources).toContain("checker/kernel/lrat.ts");
  const isBreach = (path, { target, isOurs, isType }) => {
    const [, allowed] = RULES.find(([prefix]) => path.startsWith(prefix));
    return (
      isOurs && !allowed.some((prefix) => target.startsWith(isType ? prefix.replace("type ", "") : prefix))
    );
  };
  expect(breaches(isBreach)).toEqual([]);
});

test("only the Node parts use Node", () => {
  const isBreach = (path, { target }) =>
    target.startsWith("node:") && !MAY_USE_NODE.some((part) => path.startsWith(part));
  expect(breaches(isBreach)).toEqual([]);
});

test("the trusted code reaches no package and nothing that is compiled to WebAssembly", () => {
  const trusted = new Set([
    "proof/dimacs.ts",
    ...sources.filter((path) => path.startsWith("checker/kernel/")),
  ]);
  for (const path of trusted) {
    for (const { target, isOurs } of importsOf(path)) {
      expect(isOurs && !target.startsWith("wasm/"), `${path} imports ${target}`).toBe(true);
      trusted.add(target);
    }
  }
});
