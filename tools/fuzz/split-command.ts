// Splits the command of a program under test into words, without a shell.

import { parse } from "shell-quote";
import { UserError } from "../../base/errors.js";

/** Hides a backslash from the parser. No argument can hold this character. */
const KEPT_BACKSLASH = "\0";

/**
 * Splits at spaces outside quotes, and expands nothing. A backslash escapes what a shell would act on. Before
 * anything else, and always on Windows, it is a part of a path.
 */
export function splitCommand(command: string, platform = process.platform): string[] {
  const hidden = command.replace(/\\(.?)/gs, (pair, next: string) =>
    platform === "win32" || /[\w.\u0080-\uffff]/.test(next) ? pair.replaceAll("\\", KEPT_BACKSLASH) : pair,
  );
  const needsShell = new UserError(`the command "${command}" needs a shell: put it in a script`);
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
  if (!words[0]) throw new UserError("the command to test is empty");
  return words.map((word) => word.replaceAll(KEPT_BACKSLASH, "\\"));
}
