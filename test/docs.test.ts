// Holds the README and docs/ to the product. After changing an option or a statistic, rewrite
// docs/options.md with `npx vitest run test/docs.test.ts -u`.

import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { engineFlags } from "../cli/flags.js";
import { ORIGIN_COUNT, Origin } from "../proof/steps/origin.js";
import { OPTION_DECLARATIONS } from "../solver/options.js";
import { RATIOS } from "../solver/run/statistics.js";
import { STATISTICS } from "../solver/statistics.js";
import { qedsat } from "./support/command.js";
import { MANUAL, PAGES } from "./support/markdown.js";
import { optionsPage, optionsTable } from "./support/options-page.js";
import { projectPath } from "./support/paths.js";

const read = (page) => readFileSync(projectPath(page), "utf8");
const prose = (page) => read(page).replaceAll(/```.*?```/gs, "");
const captures = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

const relativeLinks = (page) => captures(prose(page), /\]\(((?![a-z]+:)[^)]+)\)/g);

const anchors = (page) =>
  captures(prose(page), /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function resolves(page, link) {
  const [path, anchor] = link.split("#");
  const target = path === "" ? page : posix.join(posix.dirname(page), path);
  return existsSync(projectPath(target)) && (anchor === undefined || anchors(target).includes(anchor));
}

/** The folders that a page's paths may start from, besides the project's. */
const BASE_FOLDERS = {
  "docs/architecture.md": ["api", "proof", "test", "tools"],
};

/** What the build makes, and the placeholders `name.ts` and `.d.ts`. */
const NOT_SOURCE = /\b(dist|lib)\/|^name\.|^\.d\.ts$/;

/** Source files anywhere in the page, commands included, and folders in backticks. */
const sourcePaths = (page) =>
  [
    ...captures(read(page), /(?<=[\s`])([\w.-][\w./-]*\.(?:ts|js))(?=[\s`])/g),
    ...captures(prose(page), /`([\w.-][\w./-]*\/)`/g),
  ].filter((path) => !NOT_SOURCE.test(path));

const exists = (page, path) =>
  ["", ...(BASE_FOLDERS[page] ?? [])].some((base) => existsSync(projectPath(posix.join(base, path))));

test("the page of options and statistics is what their declarations give", async () => {
  const options = OPTION_DECLARATIONS.map(([name, option]) => ({
    option,
    flags: engineFlags()
      .filter((flag) => flag.attributeName() === name)
      .map((flag) => flag.long),
  }));
  await expect(optionsPage(options, { ...STATISTICS, ...RATIOS })).toMatchFileSnapshot(
    projectPath("docs/options.md"),
  );
});

test.each([
  [{ kind: "integer", default: 2000, min: 1, max: 5000 }, "`--cap N`, 1 to 5,000 | 2,000"],
  [{ kind: "integer", default: 0, min: 0, max: 2 ** 31 - 1 }, "`--cap N`, from 0 | 0"],
  [{ kind: "switch", default: true }, "`--cap` | on"],
  [{ kind: "switch", default: false }, "`--cap` | off"],
  [{ kind: "choice", default: "b", choices: ["a", "b"] }, "`--cap` `a`, `b` | `b`"],
])("the row of %j shows its values and its default", (declaration, cells) => {
  const option = { ...declaration, help: "caps |C|" };
  const [, , row] = optionsTable([{ flags: ["--cap"], option }]).split("\n");
  expect(row.replaceAll(/ +/g, " ")).toBe(`| ${cells} | caps \\|C\\| |`);
});

test.each([
  ["solve", ["solving", "long-runs"]],
  ["check", ["checking", "solving"]],
  ["core", ["solving"]],
  ["crosscheck", ["checking"]],
  ["explain", ["trails"]],
  ["fuzz", ["fuzzing"]],
  ["optimize", ["optimizing"]],
  ["reduce", ["fuzzing"]],
  ["worker", ["long-runs"]],
])("every flag of %s is documented", async (command, pages) => {
  const { stdout } = await qedsat(["help", command]);
  const flags = captures(stdout, /^ {2}(?:-\w, )?(--[\w-]+)/gm);
  const generated = engineFlags().map((flag) => flag.long);
  const written = pages.flatMap((page) => captures(read(`docs/${page}.md`), /(--[\w-]+)/g));
  const documented = ["--help", ...generated, ...written];
  expect(flags.length).toBeGreaterThan(2);
  expect(flags.filter((flag) => !documented.includes(flag))).toEqual([]);
});

test("every origin of a proof step is documented", () => {
  const origins = Array.from({ length: ORIGIN_COUNT }, (_, origin) => Origin[origin]);
  expect(captures(read("docs/proofs.md"), /^\| `(\w+)` +\|/gm).sort()).toEqual(origins.sort());
});

test("relative links lead to a file, and to a heading in it", () => {
  const broken = PAGES.flatMap((page) =>
    relativeLinks(page)
      .filter((link) => !resolves(page, link))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("every source file and folder that a page names exists", () => {
  const missing = PAGES.flatMap((page) =>
    sourcePaths(page)
      .filter((path) => !exists(page, path))
      .map((path) => `${page}: ${path}`),
  );
  expect(sourcePaths("docs/certified.md")).toContain("checker/kernel/");
  expect(missing).toEqual([]);
});

test("the README links to every page", () => {
  expect(relativeLinks("README.md")).toEqual(expect.arrayContaining(MANUAL));
});
