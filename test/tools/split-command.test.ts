import { expect, test } from "vitest";
import { splitCommand } from "../../tools/fuzz/split-command.js";

test.each([
  ["linux", String.raw`C:\tools\kissat.exe -q`, [String.raw`C:\tools\kissat.exe`, "-q"]],
  [
    "linux",
    String.raw`..\..\solver my\ file \"a\\b`,
    [String.raw`..\..\solver`, "my file", String.raw`"a\b`],
  ],
  [
    "win32",
    String.raw`"C:\Program Files\$s.exe" \\host\a\ b`,
    [String.raw`C:\Program Files\$s.exe`, "\\\\host\\a\\", "b"],
  ],
])("on %s, %s keeps the backslashes of its paths", (platform, command, words) => {
  expect(splitCommand(command, platform)).toEqual(words);
});
