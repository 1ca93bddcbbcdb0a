// Renders docs/options.md from the declarations of the engine's options and statistics.

import type { OptionDeclaration } from "../../solver/options.js";

export interface FlaggedOption {
  readonly flags: readonly string[];
  readonly option: OptionDeclaration;
}

const code = (text: string) => `\`${text}\``;
const number = (value: number) => value.toLocaleString("en-US");

/** Columns are aligned as Biome aligns them, so that the page passes the lint as written. */
function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const [header, ...body] = [titles, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = header.map((_, column) => Math.max(...[header, ...body].map((row) => row[column].length)));
  return [header, widths.map((width) => "-".repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

function valuesAndDefault(option: OptionDeclaration): [string, string] {
  switch (option.kind) {
    case "integer":
      return [`${number(option.min)} to ${number(option.max)}`, number(option.default)];
    case "switch":
      return ["none: a switch", option.default ? "on" : "off"];
    case "choice":
      return [option.choices.map(code).join(", "), code(option.default)];
  }
}

export function optionsTable(options: readonly FlaggedOption[]): string {
  return table(
    ["Flag", "Values", "Default", "Meaning"],
    options.map(({ flags, option }) => [
      flags.map(code).join(", "),
      ...valuesAndDefault(option),
      option.help,
    ]),
  );
}

function statisticsTable(statistics: Record<string, string>): string {
  const proofSteps = "derived clauses, with a count for each [origin](proofs.md#steps)";
  const rows = Object.entries({ ...statistics, proofSteps }).map(([name, meaning]) => [code(name), meaning]);
  return table(["Name", "Counts"], rows);
}

export function optionsPage(options: readonly FlaggedOption[], statistics: Record<string, string>): string {
  return `<!-- Generated. To rewrite it: npx vitest run test/docs.test.ts -u -->

# Search options and statistics

## Search options

These are flags of [\`qedsat solve\`](command-line.md#solve).

${optionsTable(options)}

## Statistics

\`--stats\` prints these as comment lines, and \`--json\` has them under \`statistics\`.

${statisticsTable(statistics)}
`;
}
