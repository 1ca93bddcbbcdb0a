// Splits the command of a program under test into words, without a shell, and joins words for a shell.

import { parse, quote } from "shell-quote";
import { UserError } from "../../base/errors.js";

/** Hides a backslash from the parser. No argument can hold this character. */
const KEPT_BACKSLASH = "\0";

const ESCAPED_OR_QUOTED = /\\.|'[^']*'|"(?:\\.|[^"\\])*"/gs;
/** No shell acts on these, nor on a placeholder's braces. */
const PLAIN_WORD = /^(?:[\w+=:,./-]|\{\w+\})+$/;

/**
 * Splits at spaces outside quotes, and expands nothing. A backslash escapes what a shell would act on. Before
 * anything else, and always on Windows, it is a part of a path. Errors begin with `subject`.
 */
export function splitWords(text: string, subject: string, platform = process.platform): string[] {
  const hidden = text.replace(/\\(.?)/gs, (pair, next: string) =>
    platform === "win32" || /[\w.\u0080-\uffff]/.test(next) ? pair.replaceAll("\\", KEPT_BACKSLASH) : pair,
  );
  // The parser would drop such a quote, and split what it was meant to hold together.
  if (/["']/.test(hidden.replace(ESCAPED_OR_QUOTED, "")))
    throw new UserError(`${subject} "${text}" has a quote that is never closed`);
  const needsShell = new UserError(`${subject} "${text}" needs a shell: put it in a script`);
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(hidden, (name) => `$${name}`);
  } catch {
    throw needsShell;
  }
  const words = parsed.map((word) => {
    if (typeof word === "string") return word;
    if ("pattern" in word) return word.pattern;
    throw needsShell;
  });
  return words.map((word) => word.replaceAll(KEPT_BACKSLASH, "\\"));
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
