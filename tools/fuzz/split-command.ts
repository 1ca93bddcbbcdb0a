// Splits the command of a program under test into words, without a shell, and joins words for a shell.

import { parse, quote } from "shell-quote";
import { UserError } from "../../base/errors.js";

/** On Windows a backslash belongs to a path, so the escape is a character that no argument can hold. */
const WINDOWS = { escape: "\0", escapedOrQuoted: /'[^']*'|"[^"]*"/g };
const POSIX = { escape: "\\", escapedOrQuoted: /\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs };
/** No shell acts on these, nor on a placeholder's braces. */
const PLAIN_WORD = /^(?:[\w+=:,./-]|\{\w+\})+$/;

/** Splits as a shell does, and expands nothing. Errors begin with `subject`. */
export function splitWords(text: string, subject: string, platform = process.platform): string[] {
  const syntax = platform === "win32" ? WINDOWS : POSIX;
  // The parser would drop such a quote, and split what it was meant to hold together.
  if (/["']/.test(text.replace(syntax.escapedOrQuoted, "")))
    throw new UserError(`${subject} "${text}" has a quote that is never closed`);
  try {
    const words = parse(text, (name) => `$${name}`, { escape: syntax.escape }).map((word) =>
      typeof word === "object" && "pattern" in word ? word.pattern : word,
    );
    if (words.every((word) => typeof word === "string")) return words;
  } catch {
    // The parser refuses a substitution that it cannot read, which needs a shell just as an operator does.
  }
  throw new UserError(`${subject} "${text}" needs a shell: put it in a script`);
}

export function splitCommand(command: string, platform = process.platform): string[] {
  const words = splitWords(command, "the command", platform);
  if (!words[0]) throw new UserError("the command to test is empty");
  return words;
}

/** Quotes only what needs it. A shell would take a first word with "=" for an assignment. */
export const quoteCommand = (words: readonly string[]): string =>
  words
    .map((word, index) =>
      PLAIN_WORD.test(word) && !(index === 0 && word.includes("=")) ? word : quote([word]),
    )
    .join(" ");
