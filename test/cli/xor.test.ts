// XOR lines, as `solve` reads them.

import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solveFile } from "../../api/node/index.js";
import { XorLines } from "../../app/xor-lines.js";
import { runToEnd } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { xorClauses } from "../../encode/xor.js";
import { qedsat, scratch, VERIFIED, verdict } from "../support/command.js";
import { seededRandom } from "../support/formulas.js";

const textOf = (variables, clauses, xors) =>
  `p cnf ${variables} ${clauses.length + xors.length}\n${[
    ...xors.slice(0, 1).map((xor) => `x ${xor.join(" ")} 0\n`),
    ...clauses.map((clause) => `${clause.join(" ")} 0\n`),
    ...xors.slice(1).map((xor) => `x${xor.join(" ")} 0\n`),
  ].join("")}`;

const fits = (holds, clauses, xors) =>
  clauses.every((clause) => clause.some(holds)) && xors.every((xor) => xor.filter(holds).length % 2 === 1);

test("answers agree with brute force, and a model has only the file's variables", async () => {
  const literal = fc.integer({ min: -7, max: 6 }).map((number) => (number < 0 ? number : number + 1));
  const lists = (maxLength) =>
    fc.array(fc.array(literal, { minLength: 1, maxLength, size: "max" }), { maxLength: 7 });
  const file = scratch();
  await fc.assert(
    fc.asyncProperty(lists(3), lists(11), async (clauses, xors) => {
      const holdsIn = (bits) => (each) => ((bits >> (Math.abs(each) - 1)) & 1) === Number(each > 0);
      const hasModel = [...Array(128).keys()].some((bits) => fits(holdsIn(bits), clauses, xors));
      const result = await solveFile(file("f.cnf", textOf(7, clauses, xors)));
      expect(result).toMatchObject({ status: hasModel ? "sat" : "unsat", certified: true });
      if (result.status !== "sat") return;
      expect(result.model.filter((each) => Math.abs(each) > 7)).toHaveLength(0);
      const holds = (each) => result.model.includes(Math.abs(each)) === each > 0;
      expect(fits(holds, clauses, xors)).toBe(true);
    }),
    { numRuns: 150 },
  );
});

test("long XORs reach Gaussian elimination, and the proof refutes the CNF of --encoded", async () => {
  const random = seededRandom(3);
  const variables = [...Array(40).keys()].map((index) => index + 1);
  const xors = Array.from({ length: 50 }, () => variables.filter(() => random() < 1 / 3));
  const file = scratch();
  const [formula, proof, encoded] = [file("f.cnf", textOf(40, [], xors)), file("p.drat"), file("e.cnf")];
  expect((await qedsat([formula, proof])).stderr).toContain("needs --encoded");
  expect(existsSync(proof)).toBe(false);
  const { stdout } = await qedsat([formula, proof, "--encoded", encoded, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ status: "unsat", certified: true });
  expect(JSON.parse(stdout).statistics.summedXors).toBeGreaterThan(0);
  expect(verdict(await qedsat(["check", encoded, proof]))).toEqual(VERIFIED);
  expect((await qedsat(["check", formula, proof])).stderr).toContain("--encoded");
});

test.each([
  [[], 32, 6],
  [["--over", "1-7"], 64, 7],
])("--all %j lists no variable of the encoding", async (flags, count, width) => {
  const { stdout } = await qedsat(["--all", ...flags, scratch()("f.cnf", "p cnf 6 1\nx1 2 3 4 5 -6 0\n")]);
  const widths = stdout.match(/^v .*/gm).map((line) => line.split(" ").length - 2);
  expect(widths).toEqual(Array(count).fill(width));
});

test.each([
  ["p cnf 1 1\nx 0\n", /XOR line has no literal/],
  ["p cnf 2 2\n1\nx2 0\n", /3:1: the clause before this XOR line lacks its 0/],
  ["p cnf 2 2\n1 0\nx1 2", /3:4: this XOR line lacks its 0/],
  ["p cnf 3 2\nx1 2\n1 3 0\n", /2:4: this XOR line lacks its 0/],
  ["p cnf 2 1\nxcomment here\n1 2 0\n", /2:1: expected a literal but found "xcomment"/],
  ["p cnf 2 1\nx99999999999 0\n", /2:1: literal 99999999999 is past the limit/],
  ["p cnf 2 2\nx1 2 0\n", /declares 2 clauses but the file has 1/],
])("%j is refused", async (text, message) => {
  await expect(solveFile(scratch()("f.cnf", text))).rejects.toThrow(message);
});

test("a model is held to the lines as written, whatever their clauses say", () => {
  const xors = new XorLines();
  xors.onXors(Int32Array.of(1, 0, 1, -2, 0));
  runToEnd(xors.encoded(SealedFormula.empty()));
  expect(() => xors.decoded({ status: "sat", model: Int32Array.of(1, -2) })).toThrow("XOR line 2");
});

test.each([
  ["many XORs", Int32Array.from({ length: 20_000 }, (_, at) => 1 - (at % 2))],
  ["one long XOR", Int32Array.from({ length: 20_000 }, (_, at) => 19_999 - at)],
])("the encoding of %s pauses, so that a limit can end it", (_, words) => {
  expect(xorClauses(words, 20_000).next().done).toBe(false);
});
