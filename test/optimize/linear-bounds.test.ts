// Bounds by linear programming: against brute force, with wrong hints, and with lies to the join.

import fc from "fast-check";
import { expect, test } from "vitest";
import { LinearBounds } from "../../app/linear-bounds.js";
import { Session } from "../../app/session.js";
import { solveSettings } from "../../app/settings.js";
import { runToEnd } from "../../base/task.js";
import { Optimum, Refusal, SealedFormula } from "../../checker/kernel/index.js";
import { defineAtMost, encodeLinears } from "../../encode/pseudo-boolean.js";
import { le, Problem, sum, times } from "../../logic/index.js";
import { Series } from "../../optimize/series.js";
import { scratch } from "../support/command.js";
import { seededRandom } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { forAll } from "../support/property.js";

const VARIABLES = 9;
const SETTINGS = solveSettings({ engine: "js" });
const range = (count) => [...Array(count).keys()];
const totalIn = (terms, bits) =>
  terms.reduce(
    (total, [weight, literal]) =>
      total + weight * (((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0)),
    0,
  );

/** It has a model. */
function randomProblem(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const terms = (scale) =>
    range(VARIABLES).flatMap((index) =>
      below(4) ? [[below(2 * scale + 1) - scale, (below(2) ? 1 : -1) * (index + 1)]] : [],
    );
  const model = below(2 ** VARIABLES);
  const rows = range(1 + below(6))
    .map(() => terms([1, 9, 1000][seed % 3]))
    .map((each) => ({ terms: each, least: totalIn(each, model) - below(2) }));
  const objective = terms([1, 50, 1e5][(seed >> 2) % 3]);
  const models = range(2 ** VARIABLES).filter((bits) =>
    rows.every((row) => totalIn(row.terms, bits) >= row.least),
  );
  return { rows, objective, least: Math.min(...models.map((bits) => totalIn(objective, bits))), below };
}

const optimumOf = (rows, objective) =>
  runToEnd(
    Optimum.of(
      SealedFormula.empty()
        .with(runToEnd(encodeLinears(rows, VARIABLES)).words)
        .assuming(new Int32Array(0)),
      [objective],
      { encode: defineAtMost },
    ),
  );

/** Lets the linear search work alone. Returns the cost of its best model, and every bound that it has reported. */
function searchAlone({ rows, objective }, hints) {
  const optimum = optimumOf(rows, objective);
  const series = new Series(new Session({ ...SETTINGS, isIncremental: true }), {});
  const bounds = optimum.lowerBounds;
  const listeners = { onBetter() {}, onBound: () => bounds.push(...optimum.lowerBounds) };
  const search = new LinearBounds({ *takeTurn() {} }, hints, objective, optimum, series, SETTINGS, listeners);
  series.ticks = 1e12;
  runToEnd(search.takeTurn(false));
  return { cost: optimum.best?.costs[0], bounds };
}

test("branch and bound alone finds the optimum of brute force and proves it, by bounds that only rise", () => {
  forAll(fc.nat(), 50, (seed) => {
    const problem = randomProblem(seed);
    const { cost, bounds } = searchAlone(problem, problem.rows);
    expect([cost, bounds.at(-1)]).toEqual([problem.least, problem.least]);
    expect(bounds).toEqual(bounds.toSorted((first, second) => first - second));
  });
});

test("a constraint may have a variable that its clauses do not need", () => {
  const rows = [
    {
      terms: [
        [5, 1],
        [1, 9],
      ],
      least: 5,
    },
  ];
  expect(searchAlone({ rows, objective: [[7, 1]] }, rows).bounds.at(-1)).toBeGreaterThan(0);
});

test("weights near the limit give no error", () => {
  const rows = [
    {
      terms: [
        [2 ** 52, 1],
        [2 ** 52 - 1, 2],
      ],
      least: 2 ** 52 - 1,
    },
  ];
  for (const weight of [1, 2 ** 52 - 1])
    expect(
      searchAlone(
        {
          rows,
          objective: [
            [weight, 1],
            [weight, 2],
          ],
        },
        rows,
      ).bounds.at(-1),
    ).toBeLessThanOrEqual(weight);
});

test("wrong constraints give no wrong bound", () => {
  forAll(fc.nat(), 50, (seed) => {
    const problem = randomProblem(seed);
    const hints = problem.rows.map(({ terms, least }) => ({ terms, least: least + problem.below(3) }));
    expect(Math.max(...searchAlone(problem, hints).bounds)).toBeLessThanOrEqual(problem.least);
  });
});

test("the join takes only a sum that is contradictory, and only a refutation of its claim", () => {
  const both = [
    [1, 1],
    [1, 2],
  ];
  const join = optimumOf(
    [{ terms: both, least: 1 }],
    [
      [3, 1],
      [3, 2],
    ],
  ).boundLinearly();
  const atLeastOne = runToEnd(join.addConstraint(both, 1));
  const atMostTwo = runToEnd(
    join.addConstraint(
      [
        [-1, 1],
        [-1, 2],
      ],
      -2,
    ),
  );
  const [belowThree, belowFour] = [join.claimBelow(3), join.claimBelow(4)];
  expect(join.exclude(belowFour, [], 1, [[3, atLeastOne]])).toBe(false);
  expect(join.exclude(belowFour, [], 1, [[-3, atMostTwo]])).toBe(false);
  expect(join.exclude(belowFour, [1, 1], 1, [])).toBe(false);
  expect(join.exclude(join.claimBelow(99), [], -1, [])).toBe(false);
  expect(join.exclude(belowFour, [1, 2], 0.5, [])).toBe(false);
  expect(() => join.claimBelow(2.5)).toThrow(Refusal);
  expect(() => join.exclude(belowFour, [0, 1, 2], 1, [])).toThrow(/cube/);
  expect(() => join.exclude(belowFour, [], 2 ** 52, [])).toThrow(/add up to more/);
  expect(() => runToEnd(join.addConstraint([[1, belowFour]], 1))).toThrow(Refusal);
  expect(join.exclude(belowThree, [], 1, [[3, atLeastOne]])).toBe(true);
  const session = new Session({ ...SETTINGS, isIncremental: true });
  runToEnd(session.solve(join.formula.assuming(Int32Array.of(belowThree)), {}));
  expect(() => join.raise(belowFour, session.evidence)).toThrow(Refusal);
  join.raise(belowThree, session.evidence);
  expect(join.lowerBound).toBe(3);
});

test("a knapsack of 40 items has the optimum of dynamic programming, with a certificate", async () => {
  const [random, problem] = [seededRandom(1), new Problem({ keepProofs: true })];
  const items = range(40).map((index) => [
    problem.bool(`${index}`),
    ...range(2).map(() => 1 + Math.floor(30 * random())),
  ]);
  problem.require(le(sum(items.map(([item, weight]) => times(weight, item))), 150));
  const values = Array(151).fill(0);
  for (const [, weight, value] of items)
    for (let room = 150; room >= weight; room--)
      values[room] = Math.max(values[room], values[room - weight] + value);
  const best = await problem.minimize(sum(items.map(([item, , value]) => times(-value, item))), {
    conflictLimit: 100_000,
  });
  expect(best).toMatchObject({ status: "optimal", certified: true, cost: -values[150] });
  const [file, { formula, proof }] = [scratch(), problem.certificate(best, { format: "lrat" })];
  if (onPath("cake_lpr"))
    expect(
      (await runOutsideChecker("cake_lpr", file("f.cnf", formula), file("p.lrat", proof))).verified,
    ).toBe(true);
});
