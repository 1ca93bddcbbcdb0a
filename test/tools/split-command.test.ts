import { execa } from "execa";
import { expect, test } from "vitest";
import { quoteCommand, splitCommand } from "../../tools/fuzz/split-command.js";

test.each([
  ["linux", String.raw`'C:\tools\kissat.exe' -q`, [String.raw`C:\tools\kissat.exe`, "-q"]],
  ["linux", String.raw`a\b my\ file \"a\\b`, ["ab", "my file", String.raw`"a\b`]],
  ["win32", String.raw`"C:\my tools\" a^b`, ["C:\\my tools\\", "a^b"]],
  [
    "win32",
    String.raw`"C:\Program Files\$s.exe" \\host\a\ b`,
    [String.raw`C:\Program Files\$s.exe`, "\\\\host\\a\\", "b"],
  ],
])("on %s, the backslashes of %s are read by the rule of that system", (platform, command, words) => {
  expect(splitCommand(command, platform)).toEqual(words);
});

test("a shell reads a quoted command as its words, and plain words stay plain", async () => {
  const words = ["--a=1", "{proof}", "{a,b}", "a b", "it's", "$HOME", "*", "~", "", "#", "a;b"];
  const { stdout } = await execa("sh", ["-c", quoteCommand(["printf", "%s\n", ...words])]);
  expect(stdout.split("\n")).toEqual(words);
  expect(quoteCommand(["a=b", "--a=1", "{proof}", "{a,b}"])).toBe(String.raw`a\=b --a=1 {proof} \{a\,b\}`);
});
