// What the engine does in real runs, held to the naive definitions.

import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { StackThreshold } from "../../solver/search/stack-threshold.js";
import { LcmVivifier } from "../../solver/simplification/vivify/lcm-vivifier.js";
import { FIRST_CLAUSE } from "../../solver/state/clauses.js";
import { arbitraryFormulas } from "../../spec/arbitrary-formulas.js";
import { pigeonhole, randomFormula } from "../../spec/formulas.js";
import { isValidStep } from "../../spec/lrat.js";
import { isRup } from "../../spec/propagation.js";
import { range } from "../../spec/random.js";
import { adjustThreshold, INITIAL_THRESHOLD } from "../../spec/stack-threshold.js";
import { vivify } from "../../spec/vivify.js";
import { arbitraryOptions } from "../../tools/fuzz/options.js";
import { forAll } from "../support/property.js";
import { ENCODINGS, parseLrat, solve, TINY_INTERVALS } from "../support/solving.js";

/** The clause, then the root units and all other clauses, in the formula's literals. */
function clauseAndOthers(ref, { clauses, trail, proof }) {
  const name = (literal) => proof.variables.externalLiteral(literal);
  const read = (at) => range(clauses.size(at)).map((index) => name(clauses.literal(at, index)));
  const others = Array.from(trail.literals.subarray(0, trail.size), (literal) => [name(literal)]);
  for (let other = FIRST_CLAUSE; other < clauses.end; other = clauses.next(other)) {
    if (other !== ref && !clauses.isGarbage(other)) others.push(read(other));
  }
  return [read(ref), others];
}

test("a vivified clause is a subset of the original, is RUP, and is as short as Algorithm 2 promises", () => {
  const original = LcmVivifier.prototype.vivify;
  // Taken beforehand, since propagation permutes the clause.
  let [before, others] = [[], []];
  let shortened = 0;
  const spy = vi.spyOn(LcmVivifier.prototype, "vivify").mockImplementation(function (ref) {
    [before, others] = clauseAndOthers(ref, this);
    original.call(this, ref);
  });
  function onVivification({ after }) {
    const { tried, kept } = vivify(others, before);
    expect(before).toEqual(expect.arrayContaining(after));
    expect(tried).toEqual(expect.arrayContaining(after));
    expect([after, kept].map((clause) => isRup([...others, before], clause))).toEqual([true, true]);
    if (after.length < before.length) shortened++;
  }
  forAll(fc.nat(), 25, (seed) => {
    solve(randomFormula(seed, 20, 200, 4), {
      options: { ...TINY_INTERVALS, simplify: false },
      check: false,
      traceListener: { onVivification },
    });
  });
  spy.mockRestore();
  expect(shortened).toBeGreaterThan(50);
});

test("every step that the engine emits passes the naive check, with its hints and without", () => {
  const origins = {};
  const small = arbitraryFormulas().filter((clauses) => clauses.length < 300);
  const checkSteps = ([clauses, options]) => {
    const { proof, statistics } = solve(clauses, {
      options,
      check: false,
      conflictLimit: 60,
      proof: ENCODINGS[2],
    });
    const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
    const lastVariable = Math.max(...clauses.flat().map(Math.abs));
    for (const step of parseLrat(proof)) {
      for (const id of step.deleted ?? []) expect(live.delete(id)).toBe(true);
      if (step.deleted) continue;
      const mayBeRat = options.rat && Math.abs(step.lemma[0]) > lastVariable;
      const isValid = isValidStep(live, step) && (mayBeRat || isRup([...live.values()], step.lemma));
      expect(isValid, JSON.stringify(step)).toBe(true);
      live.set(step.id, step.lemma);
    }
    for (const [origin, count] of Object.entries(statistics.proofSteps))
      origins[origin] = (origins[origin] ?? 0) + count;
  };
  forAll(fc.tuple(small, arbitraryOptions()), 250, checkSteps);
  checkSteps([pigeonhole(4), { countHoles: 2 }]);
  // No proof is written under assumptions, only a thread imports, and LRAT holds no symmetry. Those have their own tests.
  const { assumptions: _, imported: __, symmetry: ___, ...written } = origins;
  for (const [origin, count] of Object.entries(written)) expect(count, origin).toBeGreaterThan(0);
});

test("the threshold of stack shrinking follows Algorithm 1", () => {
  // Means and variances over four samples are exact in binary, so both sides round alike.
  const interval = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 4, maxLength: 4 });
  forAll(fc.array(interval), 500, (intervals) => {
    const threshold = new StackThreshold(4);
    for (const length of intervals.flat()) threshold.add(length);
    expect(threshold.value).toBe(intervals.reduce(adjustThreshold, INITIAL_THRESHOLD));
  });
});
