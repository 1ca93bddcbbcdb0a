// Renders docs/options.md from the declarations of the engine's options and statistics.

import type { OptionDeclaration } from "../../solver/options.js";
import { markdownTable } from "./markdown.js";

export interface FlaggedOption {
  readonly flags: readonly string[];
  readonly option: OptionDeclaration;
}

const code = (text: string) => `\`${text}\``;
const number = (value: number) => value.toLocaleString("en-US");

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
  return markdownTable(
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
  return markdownTable(["Name", "Meaning"], rows);
}

export function optionsPage(options: readonly FlaggedOption[], statistics: Record<string, string>): string {
  return `<!-- Generated. To rewrite it: npx vitest run test/docs.test.ts -u -->

# Search options and statistics

## Search options

These are flags of [\`qedsat solve\`](command-line.md#solve). [Algorithms](algorithms.md) explains the
techniques behind them, and the presets. A flag that refines a technique is refused while that technique is off,
unless it only turns something off.

${optionsTable(options)}

## Statistics

\`--stats\` prints these as comment lines, and \`--json\` has them under \`statistics\`.

${statisticsTable(statistics)}
`;
}
