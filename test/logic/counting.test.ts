// Shortages that are refuted by adding up the stated constraints.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Solver } from "../../api/index.js";
import { checkProofFile, optimizeFile } from "../../api/node/index.js";
import { countingArgument } from "../../app/counting.js";
import { runToEnd } from "../../base/task.js";
import { encodeLinears } from "../../encode/pseudo-boolean.js";
import {
  atLeast,
  atMost,
  exactly,
  ge,
  gt,
  implies,
  le,
  not,
  or,
  Problem,
  sum,
  times,
} from "../../logic/index.js";
import { scratch } from "../support/command.js";
import { seededRandom } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { forAll } from "../support/property.js";

const range = (count) => [...Array(count).keys()];
/** Search alone refutes none of these shortages in so many. */
const FEW = { conflictLimit: 30_000 };

/** 8 people and 14 days. Each of the two functions gets the variables of one, and gives its rule. */
function staffing(problem, supply = (days) => atMost(5, days), demand = (people) => atLeast(3, people)) {
  const on = range(8).map((person) => range(14).map((day) => problem.bool(`${person}/${day}`)));
  for (const [person, days] of on.entries()) problem.require(supply(days, person), `person ${person}`);
  for (const day of range(14))
    problem.require(
      demand(
        on.map((days) => days[day]),
        day,
      ),
      `day ${day}`,
    );
  return on;
}

const weighted = (conditions, weights) =>
  sum(conditions.map((each, index) => times(weights[index % weights.length], each)));

test.each([
  ["counts", (problem) => void staffing(problem)],
  [
    "negations and equations",
    (problem) =>
      void staffing(
        problem,
        (days) => not(gt(sum(days), 5)),
        (people) => exactly(3, people),
      ),
  ],
  ["hours", (problem) => void staffing(problem, (days) => le(weighted(days, [8, 12, 6]), 45))],
  ["skills", (problem) => void staffing(problem, undefined, (people) => ge(weighted(people, [2, 3]), 8))],
  [
    "an assumed condition and absences",
    (problem) => {
      const [first] = staffing(problem, (days, person) =>
        implies(problem.bool("lawful"), atMost(person ? 5 : 9, days)),
      );
      return [problem.bool("lawful"), ...first.slice(6).map(not)];
    },
  ],
  [
    "clauses and days of several shifts",
    (problem) => {
      const on = range(8).map((person) =>
        range(14).map((day) => range(3).map((shift) => problem.bool(`${person}/${day}/${shift}`))),
      );
      for (const [early, late, night] of on.flat())
        problem.require([implies(early, not(late)), implies(early, not(night)), implies(late, not(night))]);
      for (const days of on)
        problem.require(
          atMost(
            5,
            days.map((shifts) => or(shifts)),
          ),
        );
      for (const index of range(42)) problem.require(or(on.map((days) => days.flat()[index])));
    },
  ],
])("a shortage stated by %s is refuted without search", async (_, state) => {
  const problem = new Problem();
  const assume = state(problem);
  expect(await problem.solve({ ...FEW, assume })).toMatchObject({ status: "unsat", certified: true });
});

test("an explanation has just enough of the rules that fall short, and none of another part", async () => {
  const problem = new Problem();
  problem.require(
    atMost(
      4,
      range(9).map((index) => problem.bool(`other ${index}`)),
    ),
    "other",
  );
  staffing(problem, (days) => atMost(4, days));
  const { status, minimal, rules } = await problem.explain({ conflictLimit: 20_000 });
  expect([status, minimal]).toEqual(["unsat", true]);
  // 11 days need 33, and the 8 people give 32.
  expect(rules.map((name) => name.split(" ")[0])).toEqual([
    ...Array(8).fill("person"),
    ...Array(11).fill("day"),
  ]);
});

test("a problem goes on after a shortage under an assumption", async () => {
  const problem = new Problem();
  const on = staffing(problem, (days, person) => atMost(person ? 5 : 9, days));
  const assume = [atMost(6, on[0])];
  expect((await problem.minimize(sum(on[0]), { ...FEW, assume })).status).toBe("unsat");
  expect((await problem.solve()).status).toBe("sat");
});

test("an OPB file's shortage has a proof of its CNF", async () => {
  const file = scratch();
  const row = (variables, rest) =>
    `${variables.map((variable) => `+1 x${variable + 1}`).join(" ")} ${rest} ;`;
  const rows = [
    ...range(8).map((person) =>
      row(
        range(14).map((day) => 14 * person + day),
        "<= 5",
      ),
    ),
    ...range(14).map((day) =>
      row(
        range(8).map((person) => 14 * person + day),
        ">= 3",
      ),
    ),
  ];
  const outputs = { proofPath: file("p.drat"), encodedPath: file("e.cnf") };
  expect((await optimizeFile(file("short.opb", rows.join("\n")), { ...FEW, ...outputs })).status).toBe(
    "unsat",
  );
  expect((await checkProofFile(outputs.encodedPath, outputs.proofPath)).status).toBe("verified");
});

test.skipIf(!onPath("cake_lpr"))("cake_lpr accepts the certificate of a shortage", async () => {
  const [file, problem] = [scratch(), new Problem({ keepProofs: true, rat: true })];
  staffing(problem);
  const { formula, proof } = problem.certificate(await problem.solve(FEW), { format: "lrat" });
  const verdict = await runOutsideChecker("cake_lpr", file("f.cnf", formula), file("p.lrat", proof));
  expect(verdict.verified).toBe(true);
});

test("a counting argument is found only where brute force finds no model, and its proof needs no conflict", () => {
  let found = 0;
  forAll(fc.nat(), 300, (seed) => {
    const random = seededRandom(seed);
    const below = (bound) => Math.floor(random() * bound);
    const rows = range(3 + below(5)).map(() => {
      const terms = range(8).flatMap((index) =>
        below(4) ? [[1 + below(1 + (seed % 7)), (below(2) ? 1 : -1) * (index + 1)]] : [],
      );
      return { terms, least: Math.ceil(0.55 * terms.reduce((total, [weight]) => total + weight, 0)) };
    });
    const assumptions = range(below(3)).map((index) => index + 1);
    const encoded = runToEnd(encodeLinears(rows, 8));
    const counted = runToEnd(countingArgument(encoded, assumptions));
    if (!counted) return;
    found++;
    const holds = (bits, literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
    const isModel = (bits) =>
      assumptions.every((literal) => holds(bits, literal)) &&
      rows.every(
        ({ terms, least }) =>
          terms.reduce((total, [weight, literal]) => total + weight * holds(bits, literal), 0) >= least,
      );
    expect(range(256).filter(isModel)).toEqual([]);
    const solver = new Solver({ engine: "js" });
    solver.addClauses(encoded.words);
    solver.takeCounting(counted);
    const { status, certified, statistics } = solver.solveSync({ assumptions });
    expect([status, certified, statistics.conflicts <= 1]).toEqual(["unsat", true, true]);
  });
  expect(found).toBeGreaterThan(50);
});

test("the kernel refuses a sum that the clauses do not imply", () => {
  const all = (sign, least) => ({ terms: range(6).map((index) => [1, sign * (index + 1)]), least });
  const counted = runToEnd(countingArgument(runToEnd(encodeLinears([all(1, 4), all(-1, 3)], 6))));
  const solver = new Solver();
  solver.addClauses(runToEnd(encodeLinears([all(1, 3), all(-1, 3)], 6)).words);
  solver.takeCounting({ ...counted, words: new Int32Array(0) });
  expect(() => solver.solveSync()).toThrow(expect.objectContaining({ name: "Refusal" }));
});
