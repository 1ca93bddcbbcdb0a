// The import rules of docs/architecture.md.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import * as kernelEntry from "../checker/kernel/index.js";
import { CheckedModel } from "../checker/kernel/model.js";
import * as readersEntry from "../checker/kernel/readers/index.js";
import { Refutation } from "../checker/kernel/refutation.js";
import { projectPath } from "./support/paths.js";

const KERNEL_ENTRY = "checker/kernel/index.ts";
const READERS_ENTRY = "checker/kernel/readers/index.ts";
/** All that the kernel runs from outside its folder. The helpers are trusted, and the rest only word refusals. */
const KERNEL_HELPERS = [
  ...["errors", "int-list", "printable", "shown", "node/thread"].map((name) => `base/${name}.ts`),
  "proof/steps/layout.ts",
];
const KERNEL_WORDING = ["base/wording/look-alikes.ts", "base/wording/stray-word.ts"];
const ENGINE_BASE = ["proof/", "base/", "wasm/"];
const SOLVER = ["state/", "learning/", "search/", "simplification/"].map((folder) => `solver/${folder}`);
const SOLVER_DECLARATIONS = ["options", "statistics", "observer"].map((name) => `solver/${name}.ts`);
const CHECKER_BASE = [KERNEL_ENTRY, READERS_ENTRY, ...ENGINE_BASE];
const CHECKER = ["diagnosis", "feed", "trim", "live", "file", "node"].map((name) => `checker/${name}/`);
const BELOW_APP = [
  "encode/",
  "optimize/",
  "parallel/",
  "io/",
  "solver/",
  "spec/",
  ...CHECKER,
  ...CHECKER_BASE,
];
/** What a face of `app/` may import: beside the jobs, the kernel's error and the types of answers and of progress. */
const FACE = [
  "app/",
  "base/",
  "checker/kernel/refusal.ts",
  "type parallel/settings.ts",
  "type solver/run/answer.ts",
];
/** The declarations from which flags and their help derive. */
const FLAG_TABLES = ["proof/formats.ts", "solver/options.ts", "solver/presets.ts", "parallel/settings.ts"];
/** For the text that the command itself prints and saves. */
const OWN_OUTPUT = ["io/node/output", "io/node/file-errors.ts", "io/node/new-file.ts"];

/** What a folder may import besides itself. The first rule whose prefix fits a file applies. "type " allows types only. */
const RULES = [
  ["base/", []],
  ["wasm/", []],
  ["spec/", []],
  ["proof/", ["base/", "wasm/", READERS_ENTRY]],
  ["checker/kernel/", [...KERNEL_HELPERS, ...KERNEL_WORDING, "type base/task.ts", "type proof/formula.ts"]],
  ["checker/diagnosis/", CHECKER_BASE],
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
  ["solver/symmetry/", ["solver/", `type ${KERNEL_ENTRY}`, ...ENGINE_BASE]],
  ["solver/stated/", ["solver/", "type encode/", ...ENGINE_BASE]],
  ["solver/host/", ["solver/", ...ENGINE_BASE]],
  ["solver/", [...SOLVER, ...ENGINE_BASE]],
  ["encode/", ["base/"]],
  [
    "optimize/",
    [
      "type encode/",
      "type solver/stated/summands.ts",
      "solver/run/",
      "solver/search/random.ts",
      ...CHECKER_BASE,
    ],
  ],
  ["io/", ["proof/", "base/", READERS_ENTRY]],
  ["parallel/", BELOW_APP],
  ["app/", BELOW_APP],
  ["tools/", ["app/", ...BELOW_APP]],
  ["api/", FACE],
  [
    "logic/",
    [
      "api/index.ts",
      "api/solver.ts",
      "app/call.ts",
      "app/counting.ts",
      "app/options.ts",
      "type app/types.ts",
      "encode/",
      "base/",
    ],
  ],
  ["cli/", [...FACE, "tools/", ...FLAG_TABLES, ...OWN_OUTPUT, "parallel/redis/serve.ts", "package.json"]],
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

const statementAt = (text, pos) =>
  Math.max(text.lastIndexOf("import", pos), text.lastIndexOf("\nexport ", pos) + 1);

/** Our own modules come back as paths from the root. */
function importsOf(path) {
  const text = readFileSync(projectPath(path), "utf8");
  return ts.preProcessFile(text).importedFiles.map(({ fileName, pos }) => {
    const isOurs = fileName.startsWith(".");
    const target = isOurs ? posix.join(posix.dirname(path), fileName).replace(/\.js$/, ".ts") : fileName;
    return { target, isOurs, isType: /^\w+ type /.test(text.slice(statementAt(text, pos))) };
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

test("no file of app/ passes on what another exports", () => {
  const isBarrel = (path) => /^export (type )?(\*|\{)/m.test(readFileSync(projectPath(path), "utf8"));
  expect(sources.filter((path) => path.startsWith("app/") && isBarrel(path))).toEqual([]);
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

describe("the trusted code", () => {
  const read = (path) => readFileSync(projectPath(path), "utf8");
  const kernel = sources.filter((path) => path.startsWith("checker/kernel/"));
  const ours = (paths) => paths.filter((path) => sources.includes(path));

  /** A row of the table in docs/certified.md. A folder stands for all of its files. */
  function row(part) {
    const pattern = new RegExp(`^\\| ${part} +\\| +([\\d,]+) +\\|[^|]*\\|(.*)`, "m");
    const [, lines, cell] = pattern.exec(read("docs/certified.md"));
    const names = cell.match(/(?<=`)[\w/.-]+(?=`)/g) ?? [];
    const files = sources.filter(
      (path) => names.some((name) => path.startsWith(name)) && !path.endsWith(".d.ts"),
    );
    return { lines: Number(lines.replace(",", "")), files: files.sort() };
  }

  test("of the kernel runs no package, nothing of WebAssembly, and only the listed files outside its folder", () => {
    expect(reach(kernel).filter((path) => !kernel.includes(path))).toEqual(
      [...KERNEL_HELPERS, ...KERNEL_WORDING, "node:module", "node:worker_threads"].sort(),
    );
    expect(kernel.filter((path) => path.endsWith(".asc.ts"))).toEqual([]);
  });

  test("is listed in docs/certified.md", () => {
    expect(row("Evidence").files).toEqual(kernel.toSorted());
    expect(row("Helpers").files).toEqual(KERNEL_HELPERS.toSorted());
    const ofKernel = reach(kernel);
    const unpacking = ours(reach(["io/node/input.ts", "app/unpack.ts"]));
    expect(row("Unpacking").files).toEqual(unpacking.filter((path) => !ofKernel.includes(path)));
  });

  test("has as many lines as that page says, to within 3%", () => {
    const linesOf = (paths) => paths.reduce((sum, path) => sum + read(path).split("\n").length - 1, 0);
    const expectLines = (part, paths) =>
      expect(Math.abs(row(part).lines / linesOf(paths) - 1), `${part} has ${linesOf(paths)}`).toBeLessThan(
        0.03,
      );
    const counted = [];
    for (const part of [
      "Unpacking",
      "Feeding",
      "Other readers",
      "Joins",
      "Evidence",
      "Helpers",
      "Encoders",
    ]) {
      const isNew = (path) => !counted.includes(path) && !path.startsWith("checker/kernel/proved/");
      const files = row(part).files.filter(isNew);
      expectLines(part, files);
      counted.push(...files);
    }
    expectLines("All", counted);
  });

  test("alone can make evidence: its entries hand out neither class", () => {
    const exported = [...Object.values(kernelEntry), ...Object.values(readersEntry)];
    expect(exported).toContain(Refutation.provenCore);
    expect(exported.filter((value) => value === Refutation || value === CheckedModel)).toEqual([]);
  });

  test("alone says that an answer is certified or a proof verified: other code can only pass that on", () => {
    const claim = /(?<!readonly )(\bcertified(: | = )(?!false|the |.*\bcertified\b)|status: "verified")/;
    const claimants = sources.filter((path) => claim.test(read(path)) && !path.startsWith("bench/"));
    expect(claimants).toContain("checker/kernel/certified.ts");
    expect(claimants.filter((path) => !kernel.includes(path))).toEqual([]);
  });
});
