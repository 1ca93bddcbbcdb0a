import { readdirSync } from "node:fs";
import { projectPath } from "./paths.js";

export const MANUAL = readdirSync(projectPath("docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
export const PAGES = ["README.md", ...MANUAL];

/** Columns are aligned as Biome aligns them, so that a page passes the lint as written. */
export function markdownTable(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const [header, ...body] = [titles, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = header.map((_, column) => Math.max(...[header, ...body].map((row) => row[column].length)));
  return [header, widths.map((width) => "-".repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}
