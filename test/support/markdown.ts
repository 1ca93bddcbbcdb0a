import { readdirSync } from "node:fs";
import { projectPath } from "./paths.js";

export const MANUAL = readdirSync(projectPath("docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
export const PAGES = ["README.md", ...MANUAL];

export { markdownTable } from "../../bench/common/table.js";
