// Each circuit for a sum, against the sum's value under every assignment.

import { expect, test } from "vitest";
import { clausesOf } from "../../base/clauses.js";
import { runToEnd } from "../../base/task.js";
import { sharedAdders } from "../../encode/adders.js";
import { Circuit, FALSE_WIRE, TRUE_WIRE } from "../../encode/circuit.js";
import { diagram } from "../../encode/diagram.js";
import { atMostWire } from "../../encode/linear.js";
import { encodeLinears } from "../../encode/pseudo-boolean.js";
import { Restatement } from "../../encode/restate.js";
import { normalForm } from "../../encode/terms.js";
import { totalizer } from "../../encode/totalizer.js";

/** By naive search, so that no part of the solver is involved. */
function isSatisfiable(clauses, literals) {
  let left = clauses;
  for (const literal of literals)
    left = left
      .filter((clause) => !clause.includes(literal))
      .map((clause) => clause.filter((each) => each !== -literal));
  if (left.length === 0 || left.some((clause) => clause.length === 0)) return left.length === 0;
  const [literal] = left.find((clause) => clause.length === 1) ?? left[0];
  return isSatisfiable(left, [literal]) || isSatisfiable(left, [-literal]);
}

const listed = (words) => Array.from(clausesOf(words), (clause) => [...clause]);
const range = (count) => [...Array(count).keys()];
const assignments = (size) =>
  range(2 ** size).map((bits) => range(size).map((index) => ((bits >> index) & 1 ? 1 : -1) * (index + 1)));
const totalIn = (weights, literals) =>
  weights.reduce((total, weight, index) => total + weight * (literals[index] > 0), 0);

/** Every descending list of so many weights from these. */
const weightLists = (size, weights) =>
  size === 0
    ? [[]]
    : weights.flatMap((weight, index) =>
        weightLists(size - 1, weights.slice(index)).map((rest) => [weight, ...rest]),
      );

/** `build` gets the sum, and gives its wire. Returns the first case in which the clauses differ from the sum. */
function firstFault(lists, build) {
  for (const weights of lists)
    for (const bound of range(weights.reduce((total, weight) => total + weight))) {
      const circuit = new Circuit();
      const terms = weights.map((weight) => ({ weight, wires: [circuit.input()] }));
      runToEnd(circuit.require(build(circuit, { terms, bound })));
      const clauses = listed(circuit.words.view());
      for (const literals of assignments(weights.length))
        if (isSatisfiable(clauses, literals) !== totalIn(weights, literals) <= bound)
          return { weights, bound, literals };
    }
}

const COUNTS = range(7).map((size) => Array(size + 2).fill(1));
const SUMS = [...weightLists(4, [8, 6, 3, 2, 1]), [13, 9, 7, 4, 4, 1]];

test.each([
  [
    "a totalizer",
    COUNTS,
    (circuit, { terms, bound }) => runToEnd(totalizer(circuit, terms, bound, terms.length))(bound),
  ],
  ["a diagram", SUMS, (circuit, sum) => runToEnd(diagram(circuit, sum, Infinity))],
  ["a row of adders", SUMS, (circuit, sum) => runToEnd(sharedAdders(circuit, sum))],
  [
    "the chosen circuit",
    [...COUNTS, ...SUMS],
    (circuit, { terms, bound }) => atMostWire(circuit, terms, bound),
  ],
  [
    "the negation of the chosen circuit",
    SUMS,
    (circuit, { terms, bound }) =>
      -atMostWire(
        circuit,
        terms.map(({ weight, wires }) => ({ weight: -weight, wires })),
        -bound - 1,
      ),
  ],
])("%s allows just the assignments within its bound", (_, lists, build) => {
  expect(firstFault(lists, build)).toBeUndefined();
});

test("a restated sum has the same solutions, in any order of its variables", () => {
  for (const weights of weightLists(4, [5, 3, 2]))
    for (const least of [3, 6, 7]) {
      const terms = weights.map((weight, index) => [weight, index + 1]);
      const encoded = runToEnd(encodeLinears([{ terms, least }], terms.length));
      const restatement = new Restatement(encoded);
      runToEnd(restatement.diagramOf(0, (literal) => (3 * literal) % 5));
      const clauses = listed(restatement.words.view());
      for (const literals of assignments(weights.length))
        expect(isSatisfiable(clauses, literals)).toBe(totalIn(weights, literals) >= least);
    }
});

test.each([
  ["divides", [6, 9, 3], 10, [3, 2, 1], 3],
  ["cuts a weight that breaks the bound alone", [9999, 2, 3], 3, [4, 3, 2], 3],
  ["cuts a weight that alone removes the excess", [9999, 2, 3], 10_000, [4, 3, 2], 5],
])("the normal form %s", (_, weights, bound, expected, expectedBound) => {
  const sum = normalForm(
    weights.map((weight, index) => ({ weight, wires: [index + 2] })),
    bound,
  );
  expect([sum.terms.map(({ weight }) => weight), sum.bound]).toEqual([expected, expectedBound]);
});

test("the normal form has no constant wire", () => {
  const terms = [TRUE_WIRE, FALSE_WIRE, 2, 3].map((wire) => ({ weight: 1, wires: [wire] }));
  expect(normalForm(terms, 2)).toEqual({ terms: terms.slice(2), bound: 1 });
});

test("a diagram's size follows its function, and not the digits of its weights", () => {
  const circuit = new Circuit();
  const terms = range(40).map((index) => ({ weight: 1e9 - index ** 3, wires: [circuit.input()] }));
  expect(runToEnd(diagram(circuit, { terms, bound: 20.5e9 }, 2 * 21 * 20))).toBeDefined();
});

test("half of 64 literals take a few variables for each", () => {
  const terms = range(64).map((index) => [1, index + 1]);
  expect(runToEnd(encodeLinears([{ terms, least: 32 }], 64)).variables).toBeLessThan(5.5 * 64);
});
