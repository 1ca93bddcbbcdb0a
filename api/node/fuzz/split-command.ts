import { parse } from "shell-quote";
import { UserError } from "../../../proof/errors.js";

/** Splits at spaces outside quotes, and expands nothing. */
export function splitCommand(command: string): string[] {
  const needsShell = new UserError(`the command "${command}" needs a shell: put it in a script`);
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(command, (name) => `$${name}`);
  } catch {
    throw needsShell;
  }
  const words = parsed.map((word) => {
    if (typeof word === "string") return word;
    if ("pattern" in word) return word.pattern;
    throw needsShell;
  });
  if (!words[0]) throw new UserError("the command to test is empty");
  return words;
}
