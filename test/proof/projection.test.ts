import { expect, test } from "vitest";
import { ProjectionReader } from "../../checker/kernel/readers/projection.js";
import { dimacsReader } from "../support/dimacs.js";
import { bytesOf, everySplit, outcomeOf } from "./chunks.js";

const FORMULA = "p cnf 4 1\n1 2 0\n";

function projectionOf(text: string) {
  const [whole, ...others] = everySplit(text).map((chunks) =>
    outcomeOf(() => {
      const reader = new ProjectionReader("f");
      for (const chunk of chunks) reader.push(chunk);
      const projection = reader.finish(4);
      return projection && [...projection];
    }),
  );
  for (const other of others) expect(other).toEqual(whole);
  return whole;
}

test.each([
  ["c ind 4 2 0\n", [2, 4]],
  ["c p show 3 0\r\nc ind 3 1 0", [1, 3]],
  ["c p show 0\n", []],
  ["c ind is short for independent\nc p weight 1 0.5 0\nc see ind 1 0\n", undefined],
])("%j projects on %j", (lines, variables) => {
  expect(projectionOf(FORMULA + lines)).toEqual(variables);
});

test.each([
  ["c ind 1 2\n", /^f:3:9: .* lacks its 0/],
  ["c ind 1 5 0\n", /^f:3:9: the formula has no variable 5/],
  ["c p show -1 0\n", /^f:3:10: expected a variable/],
  ["c ind 1 0 2 0\n", /^f:3:11: .* goes on after its 0/],
])("%j is refused, but only by a reader that projects", (lines, message) => {
  expect(projectionOf(FORMULA + lines)).toMatch(message);
  const reader = dimacsReader({ name: "f" });
  reader.push(bytesOf(FORMULA + lines));
  expect(reader.finish().clauseCount).toBe(1);
});
