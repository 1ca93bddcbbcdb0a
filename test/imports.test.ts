// The import rules of docs/architecture.md.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { projectPath } from "./support/paths.js";

const KERNEL_ENTRY = "checker/kernel/index.ts";
const ENGINE_BASE = ["proof/", "base/", "wasm/"];
const SOLVER = ["state/", "learning/", "search/", "simplification/"].map((folder) => `solver/${folder}`);
const SOLVER_DECLARATIONS = ["options", "statistics", "observer"].map((name) => `solver/${name}.ts`);
const CHECKER_BASE = [KERNEL_ENTRY, ...ENGINE_BASE];
const CHECKER = ["feed", "trim", "live", "file", "node", "kernel/readers"].map((name) => `checker/${name}/`);
const BELOW_APP = ["optimize/", "parallel/", "io/", "solver/", "spec/", ...CHECKER, ...CHECKER_BASE];

/** What a folder may import besides itself. The first rule whose prefix fits a file applies. "type " allows types only. */
const RULES = [
  ["base/", []],
  ["wasm/", []],
  ["spec/", []],
  ["proof/", ["base/", "wasm/", "checker/kernel/readers/"]],
  ["checker/kernel/", ["base/", "proof/"]],
  ["checker/feed/", CHECKER_BASE],
  ["checker/trim/", ["checker/feed/", ...CHECKER_BASE]],
  ["checker/live/", ["checker/trim/", "checker/feed/", ...CHECKER_BASE]],
  ["checker/file/", ["checker/trim/", "checker/feed/", ...CHECKER_BASE]],
  ["checker/node/", ["checker/kernel/node/", "checker/file/", "type checker/live/"]],
  ...SOLVER.map((folder, layer) => [
    folder,
    [...SOLVER.slice(0, layer), ...SOLVER_DECLARATIONS, ...ENGINE_BASE],
  ]),
  ["solver/run/", ["solver/", `type ${KERNEL_ENTRY}`, "type checker/live/", ...ENGINE_BASE]],
  ["solver/host/", ["solver/", ...ENGINE_BASE]],
  ["solver/", [...SOLVER, ...ENGINE_BASE]],
  ["optimize/", ["solver/run/", ...CHECKER_BASE]],
  ["io/", ["proof/", "base/", "checker/kernel/readers/"]],
  ["parallel/", BELOW_APP],
  ["app/", BELOW_APP],
  ["tools/", ["app/", ...BELOW_APP]],
  ["api/", ["tools/", "app/", ...BELOW_APP]],
  ["logic/", ["api/", "base/", "checker/kernel/readers/"]],
  ["cli/", ["api/", "tools/", "parallel/", "package.json"]],
  ["verify/", ["io/"]],
  ["build/", ["wasm/", "solver/"]],
  ["bench/", ["cli/", "logic/", "api/", "tools/", "app/", ...BELOW_APP]],
];
const MAY_USE_NODE =
  /(^|\/)node\/|^(bench|cli|parallel|build|verify|tools\/(crosscheck|explain|fuzz))\/|^wasm\/compile\.ts$/;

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
  expect(sources).toContain("checker/kernel/kernel.ts");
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

/** All that the files import at run time, however indirectly, and the files themselves. */
function reach(paths, stopsAt = []) {
  const reached = new Set(paths);
  for (const path of reached) {
    if (!sources.includes(path) || stopsAt.includes(path)) continue;
    for (const { target, isType } of importsOf(path)) if (!isType) reached.add(target);
  }
  return [...reached].sort();
}

test("the main entry reaches no file that may use Node", () => {
  expect(reach(["api/index.ts"])).toContain("solver/run/run.ts");
  expect(reach(["api/index.ts"]).filter((path) => MAY_USE_NODE.test(path))).toEqual([]);
});

describe("the trusted files of docs/certified.md", () => {
  const read = (path) => readFileSync(projectPath(path), "utf8");
  const page = read("docs/certified.md");
  /** The files in the first column of the table under this heading. A folder stands for all of its files. */
  function listed(heading) {
    const [section] = page.split(`\n### ${heading}\n`)[1].split("\n#");
    const names = section.match(/^\| `.*?\|/gm).flatMap((cell) => cell.match(/(?<=`)[\w/.-]+(?=`)/g));
    const files = names.map((name) =>
      sources.filter((path) => path.startsWith(name) && !path.endsWith(".d.ts")),
    );
    expect(names.filter((_, index) => files[index].length === 0)).toEqual([]);
    return files.flat().sort();
  }
  const [core, readers, called] = [
    "The kernel and its evidence",
    "The readers",
    "Called, but not trusted",
  ].map(listed);
  const ours = (paths) => paths.filter((path) => sources.includes(path));
  const usersOf = (pattern) =>
    sources.filter((path) => pattern.test(read(path)) && !/^(checker\/kernel|bench)\//.test(path));

  test("are all that the certifying code and the readers import", () => {
    const threads = ["kernel-thread", "kernel-worker", "kernel-team", "team-worker"];
    const doors = ["checker/kernel/certified.ts", ...threads.map((name) => `certify/node/${name}.ts`)];
    expect(ours(reach(doors, called)).filter((path) => !called.includes(path))).toEqual(core);
    const reading = reach(
      [
        "app/node/formula-file.ts",
        "checker/kernel/readers/arrays.ts",
        "app/dimacs.ts",
        "app/unpack.ts",
        "checker/kernel/readers/solution.ts",
      ],
      [...core, ...called],
    );
    expect(ours(reading).filter((path) => !core.includes(path) && !called.includes(path))).toEqual(readers);
  });

  test("have as many lines without a proof, apart from the readers, as the page says", () => {
    const unproved = core.filter((path) => !path.startsWith("checker/kernel/proved/"));
    const lines = unproved.reduce((sum, path) => sum + read(path).split("\n").length - 1, 0);
    expect(page).toContain(`about ${Math.round(lines / 50) * 50} lines`);
  });

  test("alone certify an answer, verify a proof or relay evidence", () => {
    expect(usersOf(/(?<!readonly )(certified: (?!false|the )|status: "verified")/)).toEqual([
      "checker/kernel/certified.ts",
    ]);
    expect(usersOf(/relayRefutation/)).toEqual([
      "checker/kernel/node/team.ts",
      "checker/kernel/node/thread.ts",
    ]);
  });

  test("hold nothing that is compiled to WebAssembly, and the kernel and the DIMACS reader use no package", () => {
    expect(reach([...core, ...readers], called).filter((path) => path.startsWith("wasm/"))).toEqual([]);
    const innermost = reach([
      KERNEL_ENTRY,
      "checker/kernel/readers/dimacs.ts",
      "checker/kernel/certified.ts",
    ]);
    expect(ours(innermost)).toEqual(innermost);
  });
});
