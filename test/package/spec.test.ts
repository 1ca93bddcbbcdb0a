// What `qedsat/spec` adds to the definitions: trails as plain data.

import fc from "fast-check";
import { expect, test } from "vitest";
import { solveSync } from "../../api/index.js";
import * as spec from "../../spec/index.js";

/** 1 implies 2, and 2 implies 3. The decision 4 then gives 5 and 6. */
const TRAIL = [
  { literal: 1 },
  { literal: 2, reason: [2, -1] },
  { literal: 3, reason: [3, -2] },
  { literal: 4 },
  { literal: 5, reason: [5, -4, -1] },
  { literal: 6, reason: [6, -4, -3] },
];

test("the definitions take a trail as a trail file lists it", () => {
  const deduced = spec.firstUip(TRAIL, [-5, -6]);
  expect(deduced).toEqual([-1, -3, -4]);
  expect(spec.redundantLiterals(TRAIL, deduced)).toEqual([-3]);
  expect(spec.shorten(TRAIL, deduced, { minimize: "local", shrink: "none" })).toEqual(deduced);
  expect(spec.shorten(TRAIL, deduced, { minimize: "recursive", shrink: "none" })).toEqual([-1, -4]);
});

test.each(
  Object.entries({
    firstUip: spec.firstUip,
    redundantLiterals: spec.redundantLiterals,
    shorten: spec.shorten,
  }),
)("%s refuses a bad trail, and a clause that is not false", (_, definition) => {
  const method = { minimize: "recursive", shrink: "all-uip" };
  expect(() => definition(TRAIL.slice(1), [-4], method)).toThrow(spec.InvalidTrail);
  expect(() => definition(TRAIL, [-4, 2], method)).toThrow("the clause holds 2, which no entry makes false");
});

test("generated conflicts fit the definitions as they come", () => {
  const property = fc.property(spec.arbitraryConflicts(), ({ trail, conflict }) => {
    const learned = spec.shorten(trail, spec.firstUip(trail, conflict), {
      minimize: "recursive",
      shrink: "all-uip",
    });
    expect(spec.redundantLiterals(trail, learned)).toEqual([]);
    expect(spec.isRup([conflict, ...trail.flatMap(({ reason }) => (reason ? [reason] : []))], learned)).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("generated formulas have either answer, and the truth table gives the solver's", () => {
  const formulas = fc
    .sample(spec.arbitraryFormulas(), { seed: 1, numRuns: 60 })
    .filter((clauses) => new Set(clauses.flat().map(Math.abs)).size <= 12);
  const answers = formulas.map((clauses) => solveSync(clauses).status === "sat");
  expect(new Set(answers).size).toBe(2);
  expect(formulas.map((clauses) => spec.isSatisfiable(clauses))).toEqual(answers);
  expect(formulas.map((clauses) => !spec.entails(clauses, []))).toEqual(answers);
});
