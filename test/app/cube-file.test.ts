// What `--cubes` reads.

import { expect, test } from "vitest";
import { readCubedFormula } from "../../app/node/cube-file.js";
import { scratch } from "../support/command.js";

const CLAUSES = "1 2 0\n-1 3 0\n";
const CUBES = "a 1 -2 0\na -1 0\n";

/** Without a formula, the file of cubes stands for both. */
async function read(cubes, formula, settings = {}) {
  const file = scratch();
  const cubesPath = file("c.cubes", cubes);
  const warnings = [];
  const cubed = await readCubedFormula(formula ? file("f.cnf", formula) : cubesPath, cubesPath, {
    onWarning: (text) => warnings.push(text),
    ...settings,
  });
  return { clauses: [...cubed.formula.words()], cubes: [...cubed.givenCubes], warnings };
}

const FORMULA = `p cnf 3 2\n${CLAUSES}`;

test.each([
  ["bare lines", CUBES, FORMULA],
  ["a comment, CRLF, tabs and no last line end", "c made\r\n\r\na\t1 -2  0\r\na -1 0", FORMULA],
  ["a header and no clauses", `p inccnf\n${CUBES}`, FORMULA],
  ["iCNF alone", `p inccnf\n${CLAUSES}${CUBES}`, undefined],
  ["iCNF with a clause after its cubes", `p inccnf\n1 2 0\n${CUBES}-1 3 0\n`, undefined],
  ["iCNF beside the same formula", `p inccnf\n${CLAUSES}${CUBES}`, FORMULA],
])("it reads %s", async (_, cubes, formula) =>
  expect(await read(cubes, formula)).toEqual({
    clauses: [1, 2, 0, -1, 3, 0],
    cubes: [1, -2, 0, -1, 0],
    warnings: [],
  }),
);

test.each([
  ["an empty file", "", FORMULA, /c\.cubes:1:1: neither header nor cube/],
  ["a formula for the cubes", FORMULA, FORMULA, /c\.cubes: it has no cube/],
  ["cubes with no formula", CUBES, undefined, /give the formula too/],
  ["iCNF beside another formula", `p inccnf\n1 0\n${CUBES}`, FORMULA, /differ from those of .*f\.cnf/],
  ["a cube without its 0", "a 1 2\na -1 0\n", FORMULA, /c\.cubes:2/],
  ["a word in a cube", "a 1 0\na x 0\n", FORMULA, /c\.cubes:2/],
])("it refuses %s", (_, cubes, formula, message) => expect(read(cubes, formula)).rejects.toThrow(message));

test("an unknown variable gets a warning, or an error if strict", async () => {
  const cause = "c.cubes: a cube has -9, and the formula has no such variable";
  expect((await read("a 1 -9 0\n", FORMULA)).warnings).toEqual([expect.stringContaining(cause)]);
  await expect(read("a 1 -9 0\n", FORMULA, { strict: true })).rejects.toThrow(cause);
});
