import { expect, test } from "vitest";
import { SolutionReader } from "../../proof/solution.js";
import { everySplit, outcomeOf } from "./chunks.js";

function readEveryWay(input: string): number[] | string {
  const [whole, ...others] = everySplit(input).map((chunks) =>
    outcomeOf(() => {
      const reader = new SolutionReader("out");
      for (const chunk of chunks) reader.push(chunk);
      return [...reader.finish()];
    }),
  );
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

test.each([
  ["competition output", "c UNSAT 5\ns SATISFIABLE\nv 1 -2\nc x\nv 30 0\nc done\n"],
  ["output with its status last", "v 1 -2 30\r\nv 0\r\ns SATISFIABLE"],
  ["a MiniSat result file", "SAT\n1 -2 30 0\n"],
  ["a bare list", "1 -2\n30 0"],
])("%s gives its literals at every chunk split", (_, input) => {
  expect(readEveryWay(input)).toEqual([1, -2, 30]);
});

test("the empty model is a model", () => {
  expect(readEveryWay("s SATISFIABLE\nv 0\n")).toEqual([]);
});

test.each<[string, RegExp]>([
  ["s UNSATISFIABLE\n", /^out:1:3: the output says UNSATISFIABLE/],
  ["v 1 0\ns UNKNOWN\n", /^out:2:3: the output says UNKNOWN/],
  ["UNSAT\n", /says UNSAT/],
  ["INDET\n", /says INDET/],
  ["", /no model/],
  ["s SATISFIABLE\n", /no model/],
  ["s MAYBE\nv 0\n", /^out:1:3: .*"MAYBE"/],
  ["v 1 2\n", /^out:1:5: .*truncated/],
  ["v 1 -", /truncated/],
  ["v 1 0\nv 2 0\n", /^out:2:3: .*after its closing 0/],
  ["v 1 \x07 0\n", /^out:1:5: .*"\\x07"/],
  ["v 4294967297 0\n", /past the limit/],
])("%j is refused", (input, message) => {
  expect(readEveryWay(input)).toMatch(message);
});
