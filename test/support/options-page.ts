// Renders docs/options.md from the declarations of the engine's options and statistics.

import type { OptionDeclaration } from "../../solver/options.js";
import { markdownTable } from "./markdown.js";

export interface FlaggedOption {
  readonly flags: readonly string[];
  readonly option: OptionDeclaration;
}

const LARGEST = 2 ** 31 - 1;

const code = (text: string) => `\`${text}\``;
const number = (value: number) => value.toLocaleString("en-US");

/** A switch is listed once, without its `--no-` form. */
function flagAndDefault({ flags: [flag], option }: FlaggedOption): [string, string] {
  switch (option.kind) {
    case "integer": {
      const range =
        option.max === LARGEST
          ? `from ${number(option.min)}`
          : `${number(option.min)} to ${number(option.max)}`;
      return [`${code(`${flag} N`)}, ${range}`, number(option.default)];
    }
    case "switch":
      // The run chooses this default, so the declaration cannot give it.
      if (flag === "--rat") return [code(flag), "on, but off for LRAT"];
      return [code(flag), option.default ? "on" : "off"];
    case "choice":
      return [`${code(flag)} ${option.choices.map(code).join(", ")}`, code(option.default)];
  }
}

export function optionsTable(options: readonly FlaggedOption[]): string {
  return markdownTable(
    ["Flag", "Default", "Meaning"],
    options.map((flagged) => [...flagAndDefault(flagged), flagged.option.help]),
  );
}

function statisticsList(statistics: Record<string, string>): string {
  const proofSteps = "derived clauses, with a count for each [origin](proofs.md#steps)";
  return Object.entries({ ...statistics, proofSteps })
    .map(([name, meaning]) => `- ${code(name)}: ${meaning}`)
    .join("\n");
}

export function optionsPage(options: readonly FlaggedOption[], statistics: Record<string, string>): string {
  return `<!-- Generated. To rewrite it: npx vitest run test/docs.test.ts -u -->

# Options and statistics

## Search options

These are flags of [\`qedsat solve\`](solving.md), and [Algorithms](algorithms.md) explains the techniques behind them.
\`--no-NAME\` turns a switch off, and no number may exceed ${number(LARGEST)}. A flag that refines a technique is refused
while that technique is off, unless it only turns something off.

${optionsTable(options)}

## Statistics

\`--stats\` prints these as comment lines, and \`--json\` has them under \`statistics\`.

${statisticsList(statistics)}
`;
}
