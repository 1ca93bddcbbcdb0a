import { expect, test } from "vitest";
import { parseChoices, SolverCommand } from "../../tools/fuzz/solver-command.js";

test.each([
  ["s -q", "s -q -a 1 f.cnf", false],
  ["s {formula} {proof}", "s -a 1 f.cnf p", true],
  ["s --proof={proof}", "s -a 1 --proof=p f.cnf", true],
  ["s -i {formula} {options} -q", "s -i f.cnf -a 1 -q", false],
])("%s runs as %s", (text, words, writesProof) => {
  const command = new SolverCommand(text);
  expect(command.wordsFor([["-a", "1"], []], { formula: "f.cnf", proof: "p" })).toEqual(words.split(" "));
  expect(command.writesProof).toBe(writesProof);
});

test("a path stays one word, and is not searched for placeholders", () => {
  const paths = { formula: "a {proof} $&", proof: "p" };
  expect(new SolverCommand("s").wordsFor([], paths)).toEqual(["s", paths.formula]);
});

test.each([
  ["{formula}", "must begin with a program"],
  ["s -o={options}", "{options} must be a word of its own"],
  ["s 'my file", "has a quote that is never closed"],
])("the command %s is refused", (text, message) => {
  expect(() => new SolverCommand(text)).toThrow(message);
});

test.each([
  ["-a --b=1", [["-a"], ["--b=1"]]],
  [" -a\r\n\t-b\r\n", [["-a"], ["-b"]]],
  [
    "'-a 1' '' \"-b 'x y'\"",
    [
      ["-a", "1"],
      ["-b", "x y"],
    ],
  ],
  ["--levels=1,2,-3", [["--levels=1,2,-3"]]],
])("the list %j has the choices %j", (list, choices) => {
  expect(parseChoices(list)).toEqual(choices);
});

test.each([
  [" ", "a --vary list is empty"],
  ["-a,-b", "separate its choices by spaces"],
  ["--a=1, --b", "separate its choices by spaces"],
  ['-a "-b 1', 'the --vary list "-a "-b 1" has a quote that is never closed'],
])("the list %j is refused", (list, message) => {
  expect(() => parseChoices(list)).toThrow(message);
});
