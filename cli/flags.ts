// Flags that commands share, and those that derive from the engine's options.

import { Command, InvalidArgumentError, Option } from "commander";
import type { DimacsOptions, SearchLimits } from "../app/options.js";
import { UserError } from "../base/errors.js";
import { MAX_JOBS } from "../parallel/settings.js";
import { FORMAT_NAMES } from "../proof/formats.js";
import type { OptionDeclaration } from "../solver/options.js";
import { OPTION_DECLARATIONS } from "../solver/options.js";
import { PRESET_NAMES } from "../solver/presets.js";
import { printDiagnostic, printNow } from "./terminal.js";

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

export function parseJobs(text: string): number {
  const jobs = toNumber(text);
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MAX_JOBS) return jobs;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_JOBS}.`);
}

export const SOLVER_HELP =
  "the solver to test: {formula} stands for the DIMACS file, or else that comes last, and {proof} for its DRAT or LRAT";

export const REDIS_VARIABLE = "QEDSAT_REDIS_URL";

/** The URL may come from the environment, where `ps` does not show its password. There is no default address. */
export function redisUrl(flag: string | true | undefined): string {
  const url = typeof flag === "string" ? flag : process.env[REDIS_VARIABLE];
  if (url) return url;
  throw new UserError(`give --redis a URL, or set ${REDIS_VARIABLE}`);
}

export function flagOf(optionName: string): string {
  return `--${optionName.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A command whose usage errors are one line and end with `usageStatus`. */
export function subcommand(name: string, usageStatus: number): Command {
  function outputError(text: string): void {
    const line = text
      .replace(/^error: /, "")
      .trim()
      .replaceAll("\n", " ");
    printDiagnostic(
      "error",
      line.replace(/^unknown option.*/, `$&; "qedsat help ${name}" lists the valid ones`),
    );
  }
  return new Command(name)
    .configureOutput({ outputError, writeOut: (text) => printNow(text, usageStatus) })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : usageStatus));
}

export type FormulaFlags = DimacsOptions &
  Pick<SearchLimits, "timeLimit"> & { readonly json?: boolean; readonly quiet?: boolean };

export function formulaCommand(
  name: string,
  usageStatus: number,
  timeLimitHelp = "give up after this much wall time",
): Command {
  return subcommand(name, usageStatus)
    .argument("<formula>", 'a DIMACS file, plain or as gzip, xz, lzma or bzip2; "-" is standard input')
    .option("-t, --time-limit <seconds>", timeLimitHelp, parseSeconds)
    .option("--strict", "refuse a formula that would get a warning")
    .addOption(
      new Option("--relaxed", "read a formula that has no header, or may be cut short").conflicts("strict"),
    )
    .option("--json", "print one JSON object instead of lines")
    .option("-q, --quiet", "print no comment lines");
}

export function engineFlag(what: string): Option {
  return new Option("--engine <build>", `which build of ${what} runs; wasm unless given`).choices([
    "wasm",
    "js",
  ]);
}

const PROOF_FORMATS = [
  ...FORMAT_NAMES,
  ...FORMAT_NAMES.flatMap((name) => [`${name}-text`, `${name}-binary`]),
];

export function formatFlag(): Option {
  const names = PROOF_FORMATS.join(", ");
  return new Option("--format <name>", `read the proof as this, whatever it looks like: ${names}`).argParser(
    (name) => {
      if (!PROOF_FORMATS.includes(name)) throw new InvalidArgumentError(`Allowed choices are ${names}.`);
      const [format, encoding] = name.split("-");
      return encoding ? { format, encoding } : { format };
    },
  );
}

/** The words that give these values on the command line. */
export function asFlags(values: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    if (typeof value !== "boolean") return [flagOf(name), String(value)];
    return value ? flagOf(name) : flagOf(name).replace("--", "--no-");
  });
}

/** Commander gets no defaults, so that a flag that was given can override a preset. */
export function engineFlags(): Option[] {
  const preset = new Option("--preset <name>", `a paper's configuration: ${PRESET_NAMES.join(", ")}`);
  const flags = OPTION_DECLARATIONS.flatMap(([name, option]) => flagsFor(flagOf(name), option));
  return [preset, ...flags].map((flag) => flag.helpGroup("Search options:"));
}

function flagsFor(flag: string, option: OptionDeclaration): Option[] {
  const help = `${option.help} (default: ${option.default})`;
  switch (option.kind) {
    case "integer":
      return [new Option(`${flag} <n>`, help).argParser(toNumber)];
    case "switch": {
      // Both forms exist, to override any preset; the help shows the one that changes the default.
      const on = new Option(flag, option.help).hideHelp(option.default);
      const off = new Option(flag.replace("--", "--no-"), `switch off ${option.help}`).hideHelp(
        !option.default,
      );
      return [on, off];
    }
    case "choice":
      return [
        new Option(
          `${flag} <name>`,
          `${option.help}: ${option.choices.join(", ")} (default: ${option.default})`,
        ),
      ];
  }
}
