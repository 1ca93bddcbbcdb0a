// Flags that commands share, and those that derive from the engine's options.

import { Command, InvalidArgumentError, Option } from "commander";
import type { OptionDeclaration } from "../api/node/index.js";
import { OPTION_DECLARATIONS } from "../api/node/index.js";
import { printDiagnostic } from "./terminal.js";

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** `Number` alone would read "" as 0 and "0x10" as 16. */
const toNumber = (text: string): number => (DECIMAL.test(text) ? Number(text) : Number.NaN);

export function parseSeconds(text: string): number {
  if (toNumber(text) >= 0) return toNumber(text);
  throw new InvalidArgumentError("Give a number of seconds, such as 60 or 0.5.");
}

export function parseCount(text: string): number {
  if (Number.isSafeInteger(toNumber(text))) return toNumber(text);
  throw new InvalidArgumentError("Give a whole number, 0 or more.");
}

export function flagOf(optionName: string): string {
  return `--${optionName.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A command that takes a formula, and whose usage errors are one line and end with `usageStatus`. */
export function formulaCommand(name: string, usageStatus: number): Command {
  return new Command(name)
    .argument("<formula>", 'a DIMACS file, plain or as gzip, xz or bzip2; "-" is standard input')
    .option("-t, --time-limit <seconds>", "give up after this much wall time", parseSeconds)
    .option("--strict", "refuse a formula that would get a warning")
    .option("--json", "print one JSON object instead of lines")
    .option("-q, --quiet", "print no comment lines")
    .configureOutput({
      outputError: (text) =>
        printDiagnostic(
          "error",
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : usageStatus));
}

/** Commander gets no defaults, so that what was given can be told from what was not. */
export function engineFlags(): Option[] {
  return OPTION_DECLARATIONS.map(([name, option]) =>
    engineFlag(flagOf(name), option).helpGroup("Search options:"),
  );
}

function engineFlag(flag: string, option: OptionDeclaration): Option {
  const help = `${option.help} (default: ${option.default})`;
  switch (option.kind) {
    case "integer":
      return new Option(`${flag} <n>`, help).argParser(toNumber);
    case "switch":
      return new Option(flag, help);
    case "choice":
      return new Option(`${flag} <${option.choices.join("|")}>`, help);
  }
}
