// How scripts for Kissat, CaDiCaL and MiniSat spell the flags of `solve`. Each is rewritten as ours before the
// command line is parsed. What is not listed here stays as it is, and so is refused as an unknown option.

import type { Command } from "commander";
import { Option } from "commander";
import { UserError } from "../api/node/command.js";

export const SPELLINGS_HELP = `
As Kissat and CaDiCaL spell them:
  -n  -v  -s  -c N  -w FILE  -t 0  --time=SECONDS  --conflicts=N  --plain
  without effect: -f  --check=0  --sat  --unsat  --default
  any switch with =true, =false, =1 or =0, as in --lrat=true, --binary=false and --shrink=0
As MiniSat spells them, with --minisat:
  -verb=N  -model  -cpu-lim=SECONDS  -rnd-seed=N  -no-pre  -no-elim`;

const RENAMED: Readonly<Record<string, string>> = {
  "-n": "--no-witness",
  "-v": "--stats",
  "-s": "--stats",
  "-c": "--conflict-limit",
  "-w": "--result",
  "--verbose": "--stats",
  "--statistics": "--stats",
  "--time": "--time-limit",
  "--conflicts": "--conflict-limit",
  "--elim": "--eliminate",
  "--no-elim": "--no-eliminate",
};

const MINISAT: Readonly<Record<string, string>> = {
  "-model": "--witness",
  "-cpu-lim": "--time-limit",
  "-rnd-seed": "--seed",
  "-pre": "--simplify",
  "-no-pre": "--no-simplify",
  "-elim": "--eliminate",
  "-no-elim": "--no-eliminate",
};

/**
 * Accepted and ignored. Some choose a tuning or colours. The others would weaken a check here: Kissat's `-f` lets a proof
 * replace a formula, and CaDiCaL's `--check` is a debugging switch that is off by default.
 */
const WITHOUT_EFFECT =
  /^(--(sat|unsat|default|(no-)?colou?rs?)|-f|--force(=(true|false|\d+))?|--check=(false|0+))$/;

/** In these spellings a limit of 0 is no limit. */
const NO_TIME_LIMIT = /^(-t ?|--time[= ]|-cpu-lim[= ])0+$/;

/** Other solvers take a switch or a level where we take a name. These are the names that "on" stands for. */
const CHOICE_WHEN_ON: Readonly<Record<string, string>> = {
  "--minimize": "recursive",
  "--shrink": "all-uip",
  "--vivify": "full",
};

const PLAIN = ["--no-simplify", "--no-lucky", "--no-walk"];
const TRUTH = /^(true|false|\d+)$/;

/** Returns the words in our spelling. */
export function respell(words: readonly string[], command: Command): string[] {
  const respelt: string[] = [];
  const isMinisat = words.some((word) => /^--minisat(=(true|1))?$/.test(word));
  for (let at = 0; at < words.length; at++) {
    if (words[at] === "--") return [...respelt, ...words.slice(at)];
    // First, so that any other flag overrides it.
    if (words[at] === "--plain") respelt.unshift(...PLAIN);
    else if (NO_TIME_LIMIT.test(words[at])) continue;
    else if (NO_TIME_LIMIT.test(`${words[at]} ${words[at + 1]}`)) at++;
    else {
      const ours = respellWord(words[at], command, isMinisat);
      respelt.push(...ours);
      const takesNextWord = ours.length === 1 && optionOf(ours[0], command)?.required;
      if (takesNextWord && at + 1 < words.length) respelt.push(words[++at]);
    }
  }
  return respelt;
}

const opposite = (flag: string): string =>
  flag.startsWith("--no-") ? flag.replace("--no-", "--") : flag.replace("--", "--no-");

/** Other solvers take both --x and --no-x, and the last one given counts. This adds the missing form, hidden. */
export function addOpposites(command: Command): void {
  for (const { long = "", required, optional } of [...command.options]) {
    if (!required && !optional && !optionOf(opposite(long), command))
      command.addOption(new Option(opposite(long)).hideHelp());
  }
}

const optionOf = (flag: string, { options }: Command) =>
  options.find(({ short, long }) => flag === short || flag === long);

function respellWord(word: string, command: Command, isMinisat: boolean): string[] {
  const [, given, value] = /^(-[^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  if (given === undefined) return [word];
  if (WITHOUT_EFFECT.test(word)) return [];
  if (given === "-verb" || Object.hasOwn(MINISAT, given)) {
    if (!isMinisat)
      throw new UserError(`${word} is MiniSat's flag: add --minisat, which makes the second file the result`);
    if (given === "-verb") return value === "0" ? ["--quiet"] : [];
  }
  const flag = MINISAT[given] ?? RENAMED[given] ?? given;
  const choice = CHOICE_WHEN_ON[flag.replace("--no-", "--")];
  if (choice && flag.startsWith("--no-") && value === undefined) return [opposite(flag), "none"];
  if (value === undefined) return [flag];

  const isOn = value !== "false" && Number(value) !== 0;
  if (choice && TRUTH.test(value)) return [flag, isOn ? choice : "none"];
  if (optionOf(flag, command)?.isBoolean() && TRUTH.test(value)) return [isOn ? flag : opposite(flag)];
  return flag === given ? [word] : [`${flag}=${value}`];
}
