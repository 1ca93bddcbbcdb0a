// How scripts for Kissat, CaDiCaL and MiniSat spell the flags of `solve`. Each is rewritten as ours before the
// command line is parsed. What is not listed here stays as it is, and so is refused as an unknown option.

import type { Command } from "commander";
import { Option } from "commander";

export const SPELLINGS_HELP = `
As Kissat and CaDiCaL spell them:
  -n  -v  -s  -c N  -w FILE  -t 0  --time=SECONDS  --conflicts=N  --plain
  without effect: -f  --check=0  --sat  --unsat  --default
  any switch with =true, =false, =1 or =0, as in --lrat=true, --binary=false and --shrink=0
As MiniSat spells them, with --minisat:
  -verb=N  -model  -cpu-lim=SECONDS  -rnd-seed=N  -no-pre  -no-elim`;

type Spelling = readonly [theirs: RegExp, ours: string];

const MINISAT: readonly Spelling[] = [
  [/^-verb=0$/, "--quiet"],
  [/^-verb(=.*)?$/, ""],
  [/^-model(?==|$)/, "--witness"],
  [/^-cpu-lim(?==|$)/, "--time"],
  [/^-rnd-seed(?==|$)/, "--seed"],
  [/^-(no-)?pre(?==|$)/, "--$1simplify"],
  [/^-(no-)?elim(?==|$)/, "--$1eliminate"],
];

/** Each word passes through all rows, in this order. One that ends up empty is dropped. */
const SPELLINGS: readonly Spelling[] = [
  // These choose a tuning or colours.
  [/^--(sat|unsat|default|(no-)?colou?rs?)$/, ""],
  // These would weaken a check here. Kissat's `-f` lets a proof replace a formula, and CaDiCaL's `--check` is a
  // debugging switch that is off by default.
  [/^(-f|--force(=(true|false|\d+))?|--check=(false|0+))$/, ""],
  // A limit of 0 is no limit. As a number, 1e999 is Infinity.
  [/^(-t=?|--time=)0+$/, "--time-limit=1e999"],
  // So that it does not take the formula's name for its value.
  [/^--all$/, "--all=Infinity"],
  [/^-q(?==)/, "--quiet"],
  [/^-n(?==|$)/, "--no-witness"],
  [/^(-v|-s|--verbose|--statistics)(?==|$)/, "--stats"],
  [/^(-c|--conflicts)(?==|$)/, "--conflict-limit"],
  [/^-w(?==|$)/, "--result"],
  [/^--time(?==|$)/, "--time-limit"],
  [/^--(no-)?elim(?==|$)/, "--$1eliminate"],
  // Other solvers take a switch or a level where we take a name.
  [/^--no-(minimize|shrink|vivify)$/, "--$1=none"],
  [/^--(minimize|shrink|vivify)=(false|0+)$/, "--$1=none"],
  [/^--minimize=(true|\d+)$/, "--minimize=recursive"],
  [/^--shrink=(true|\d+)$/, "--shrink=all-uip"],
  [/^--vivify=(true|\d+)$/, "--vivify=full"],
];

/** Flags whose spelling depends on the next word. The two are joined by "=" first. */
const PAIRS = /^((-t|--time|-cpu-lim) 0+|--all [-+]?[\d.]+(e\d+)?)$/;

const rewrite = (word: string, table: readonly Spelling[]): string =>
  table.reduce((current, [theirs, ours]) => current.replace(theirs, ours), word);

const opposite = (flag: string): string =>
  flag.startsWith("--no-") ? flag.replace("--no-", "--") : flag.replace("--", "--no-");

const optionOf = (flag: string, { options }: Command): Option | undefined =>
  options.find(({ short, long }) => flag === short || flag === long);

/** Returns the words in our spelling. `command` says which flags are switches, and which take the next word. */
export function respell(words: readonly string[], command: Command): string[] {
  const isMinisat = words.some((word) => /^--minisat(=(true|1))?$/.test(word));
  const respelt: string[] = [];
  const rest = [...words];
  while (rest.length > 0 && rest[0] !== "--") {
    const word = rest.splice(0, PAIRS.test(`${rest[0]} ${rest[1]}`) ? 2 : 1).join("=");
    const common = rewrite(word, MINISAT);
    if (common !== word && !isMinisat)
      command.error(`${word} is MiniSat's flag: add --minisat, which makes the second file the result`);
    const ours = asSwitch(rewrite(common, SPELLINGS), command);
    if (ours !== "" || word === "") respelt.push(ours);
    if (optionOf(ours, command)?.required) respelt.push(...rest.splice(0, 1));
  }
  return [...respelt, ...rest];
}

/** Turns --x=true into --x, and --x=0 into --no-x. */
function asSwitch(word: string, command: Command): string {
  const [, flag = "", value] = /^(--[^=]+)=(true|false|\d+)$/.exec(word) ?? [];
  if (!optionOf(flag, command)?.isBoolean()) return word;
  return value === "false" || Number(value) === 0 ? opposite(flag) : flag;
}

/** Adds, hidden, the missing one of --x and --no-x, of which the last given counts. Any other flag overrides --plain. */
export function addHiddenFlags(command: Command): void {
  for (const { long = "", required, optional } of [...command.options]) {
    if (!required && !optional && !optionOf(opposite(long), command))
      command.addOption(new Option(opposite(long)).hideHelp());
  }
  command.addOption(new Option("--plain").implies({ simplify: false, lucky: false, walk: false }).hideHelp());
}
