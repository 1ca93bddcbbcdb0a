import { readdirSync } from "node:fs";
import { projectPath } from "./paths.js";

/** QEDSAT_PAGES names another folder with a README and docs/, such as those of the last release. */
export const PAGES_FOLDER = process.env.QEDSAT_PAGES ?? projectPath(".");

export const MANUAL = readdirSync(`${PAGES_FOLDER}/docs`)
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
export const PAGES = ["README.md", ...MANUAL];

export { markdownTable } from "../../bench/common/table.js";
