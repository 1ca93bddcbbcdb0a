// A refutation trusts the encoder, so each way to encode a sum is held to its meaning, at the sizes that choose it.

import fc from "fast-check";
import { expect, test } from "vitest";
import { parseDimacs } from "../../api/index.js";
import { allDifferent, and, atMost, eq, le, not, or, Problem, sum, times, xor } from "../../logic/index.js";
import { seededRandom } from "../support/formulas.js";
import { forAllAsync } from "../support/property.js";

const bools = (problem, count) => Array.from({ length: count }, (_, index) => problem.bool(`x${index}`));
const clausesOf = (problem) => parseDimacs(problem.toDimacs()).clauses;

test.each([
  ["pairs", 12, 1, () => 1],
  ["a ladder", 30, 1, () => 1],
  ["a counter", 30, 13, () => 1],
  ["a diagram", 14, undefined, (below) => below(40) - 10],
  ["adders", 40, undefined, (below) => below(2 ** 40) - 2 ** 38],
])(
  "%s: a sum is within its bound just if the numbers are, at the bound and beside it",
  (_, count, most, weigh) =>
    forAllAsync(fc.noShrink(fc.nat()), 6, async (seed) => {
      const random = seededRandom(seed);
      const below = (bound) => Math.floor(random() * bound);
      const problem = new Problem();
      const inputs = bools(problem, count);
      const weights = inputs.map(() => weigh(below));
      const values = inputs.map(() => random() < (most ?? count / 2) / count);
      const totalOf = () => weights.reduce((total, weight, index) => total + weight * values[index], 0);
      const bound = most ?? totalOf() - below(2);
      const isWithin = le(sum(inputs.map((input, index) => times(weights[index], input))), bound);
      for (let flips = 0; flips < 12; flips++) {
        const fixed = inputs.map((input, index) => (values[index] ? input : not(input)));
        const statuses = [];
        for (const claim of [isWithin, not(isWithin)])
          statuses.push((await problem.solve({ assume: [claim, ...fixed] })).status);
        expect(statuses).toEqual(totalOf() <= bound ? ["sat", "unsat"] : ["unsat", "sat"]);
        const index = values.indexOf(totalOf() > bound, below(count));
        if (index >= 0) values[index] = !values[index];
      }
    }),
);

test("wide integers add up exactly", async () => {
  const problem = new Problem();
  const [x, y] = ["x", "y"].map((name) => problem.int(name, -(10 ** 12), 10 ** 12));
  problem.require([
    eq(sum(x, y), 123_456_789_012),
    eq(sum(x, times(-1, y)), -987_654_321_000),
    allDifferent(x, y),
  ]);
  const listed = [];
  for await (const { values } of problem.models()) listed.push(values);
  expect(listed).toEqual([{ x: -432_098_765_994, y: 555_555_555_006 }]);
});

test("large weights cost clauses by their digits", () => {
  const sizes = [2 ** 20, 2 ** 40].map((scale) => {
    const [problem, random] = [new Problem(), seededRandom(1)];
    const terms = bools(problem, 50).map((input) => times(Math.floor(random() * scale), input));
    problem.require(le(sum(terms), 12 * scale));
    return clausesOf(problem).length;
  });
  expect(sizes[1]).toBeLessThan(2.5 * sizes[0]);
  expect(sizes[1]).toBeLessThan(20_000);
});

test("a subformula is encoded once, however often it is built", () => {
  const sizes = [1, 2].map((uses) => {
    const problem = new Problem();
    const inputs = bools(problem, 20);
    for (let use = 0; use < uses; use++)
      problem.require(or(problem.bool(`escape${use}`), and(atMost(5, inputs), xor(inputs))));
    return clausesOf(problem).length;
  });
  expect(sizes[1]).toBe(sizes[0] + 1);
});

test("rules that each extend the last cost clauses by what they add", () => {
  const problem = new Problem();
  let all = and();
  for (const input of bools(problem, 200)) {
    all = and(all, input);
    problem.require(all);
  }
  expect(clausesOf(problem).length).toBe(200);
});

test("a formula may be deeper than the call stack", async () => {
  const problem = new Problem();
  const inputs = bools(problem, 20_000);
  problem.require(inputs.reduce((rest, input, index) => (index % 2 ? and(input, rest) : or(input, rest))));
  expect(await problem.solve()).toMatchObject({ status: "sat", values: { x19999: true } });
});
