// The import rules of docs/architecture.md.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { projectPath } from "./support/paths.js";

const ENGINE_BASE = ["proof/", "base/", "wasm/"];
const SOLVER = ["state/", "learning/", "search/", "simplification/"].map((folder) => `solver/${folder}`);
const SOLVER_DECLARATIONS = ["options", "statistics", "observer"].map((name) => `solver/${name}.ts`);
const CHECKER_BASE = ["checker/kernel/", ...ENGINE_BASE];
const CERTIFY = [
  "certify/",
  "solver/",
  "checker/live/",
  "checker/file/",
  "checker/trim/",
  "spec/",
  ...CHECKER_BASE,
];
const FILES = ["files/", "parallel/", "io/", ...CERTIFY];
const KERNEL_ENTRY = `checker/kernel/${existsSync(projectPath("checker/kernel/index.ts")) ? "index.ts" : ""}`;

/** What a folder may import besides itself. The first rule whose prefix fits a file applies. "type " allows types only. */
const RULES = [
  ["base/", []],
  ["wasm/", []],
  ["spec/", []],
  ["proof/", ["base/", "wasm/"]],
  ["checker/kernel/", ["type proof/"]],
  ["checker/trim/", CHECKER_BASE],
  ["checker/live/", ["checker/trim/", ...CHECKER_BASE]],
  ["checker/file/", ["checker/trim/", ...CHECKER_BASE]],
  ...SOLVER.map((folder, layer) => [
    folder,
    [...SOLVER.slice(0, layer), ...SOLVER_DECLARATIONS, ...ENGINE_BASE],
  ]),
  ["solver/host/", ["solver/", ...ENGINE_BASE]],
  ["solver/", [...SOLVER, ...ENGINE_BASE]],
  ["certify/", ["tools/audit.ts", ...CERTIFY]],
  ["io/", ["proof/", "base/"]],
  ["parallel/", ["io/", ...CERTIFY]],
  ["files/", FILES],
  ["tools/", ["api/check.ts", ...FILES]],
  ["api/", ["tools/", ...FILES]],
  ["cli/", ["api/", "tools/", "parallel/", "package.json"]],
  ["build/", ["wasm/", "solver/"]],
  ["bench/", ["cli/", "api/", "tools/", KERNEL_ENTRY, ...FILES.filter((path) => path !== "checker/kernel/")]],
];
const MAY_USE_NODE =
  /(^|\/)node\/|^(bench|cli|files|parallel|build|tools\/(crosscheck|explain|fuzz))\/|^wasm\/compile\.ts$/;

const sources = readdirSync(projectPath(""))
  .filter((folder) => RULES.some(([prefix]) => prefix.startsWith(`${folder}/`)))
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

const ruleFor = (path) => RULES.find(([prefix]) => path.startsWith(prefix));

const breaches = (isBreach) =>
  sources.flatMap((path) =>
    importsOf(path)
      .filter((imported) => isBreach(path, imported))
      .map(({ target }) => `${path} imports ${target}`),
  );

test("each folder imports only what it may", () => {
  expect(sources).toContain("checker/kernel/lrat.ts");
  const isBreach = (path, { target, isOurs, isType }) => {
    const [own, allowed] = ruleFor(path);
    return (
      isOurs &&
      ruleFor(target)?.[0] !== own &&
      !allowed.some((prefix) => target.startsWith(isType ? prefix.replace("type ", "") : prefix))
    );
  };
  expect(breaches(isBreach)).toEqual([]);
});

test("only the Node parts use Node", () => {
  const isBreach = (path, { target }) => target.startsWith("node:") && !MAY_USE_NODE.test(path);
  expect(breaches(isBreach)).toEqual([]);
});

test("the trusted code reaches no package and nothing that is compiled to WebAssembly", () => {
  const trusted = new Set([
    "proof/dimacs/reader.ts",
    ...sources.filter((path) => path.startsWith("checker/kernel/")),
  ]);
  for (const path of trusted) {
    for (const { target, isOurs } of importsOf(path)) {
      expect(isOurs && !target.startsWith("wasm/"), `${path} imports ${target}`).toBe(true);
      trusted.add(target);
    }
  }
});
