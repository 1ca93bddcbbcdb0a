// The command of a solver under test, in which `{formula}` and `{proof}` stand for files.

import { UserError } from "../../base/errors.js";
import { splitCommand, splitWords } from "./split-command.js";

const FORMULA = "{formula}";
const PROOF = "{proof}";
const OPTIONS = "{options}";

export interface Paths {
  readonly formula: string;
  readonly proof: string;
}

/** One choice from a list of `--vary`, which may be several words. */
export type Choice = readonly string[];

export class SolverCommand {
  readonly writesProof: boolean;
  private readonly words: readonly string[];

  /** Without their placeholders, the formula comes last, and the options just before the first file. */
  constructor(text: string) {
    const words = splitCommand(text);
    const has = (placeholder: string): boolean => words.some((word) => word.includes(placeholder));
    if (words.some((word) => word !== OPTIONS && word.includes(OPTIONS)))
      throw new UserError(`${OPTIONS} must be a word of its own in the command`);
    if (!has(FORMULA)) words.push(FORMULA);
    const firstFile = words.findIndex((word) => word.includes(FORMULA) || word.includes(PROOF));
    if (firstFile === 0) throw new UserError(`the command "${text}" must begin with a program`);
    if (!has(OPTIONS)) words.splice(firstFile, 0, OPTIONS);
    this.writesProof = has(PROOF);
    this.words = words;
  }

  wordsFor(options: readonly Choice[], paths: Paths): string[] {
    return this.words.flatMap((word) =>
      word === OPTIONS
        ? options.flat()
        : word.replace(/\{(formula|proof)\}/g, (_, name: keyof Paths) => paths[name]),
    );
  }
}

/** A list of `--vary` is split like a command, and so is each choice in it. */
export function parseChoices(list: string): Choice[] {
  const choices = splitWords(list, "the --vary list")
    .map((choice) => splitWords(choice, "the --vary choice"))
    .filter((choice) => choice.length > 0);
  if (choices.length === 0) throw new UserError("a --vary list is empty");
  // The solver would refuse such a word, and that would be reported as its crash.
  const joined = choices.flat().find((word) => /^-.*,(--?[a-z]|$)/i.test(word));
  if (joined !== undefined)
    throw new UserError(`the --vary list has "${joined}": separate its choices by spaces, not commas`);
  return choices;
}
