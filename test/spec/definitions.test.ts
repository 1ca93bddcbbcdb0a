// The quick definitions agree with the literal ones, and the generators reach the cases that matter.

import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryConflicts, MEDIUM_TRAILS, SMALL_TRAILS } from "../../spec/arbitrary-trails.js";
import { circuitMiter } from "../../spec/formulas.js";
import { firstUip, minimizeLocally } from "../../spec/minimize.js";
import { isRedundant, isRedundantByTruthTable, isSound, redundantLiterals } from "../../spec/redundancy.js";
import { bruteForce, entails } from "../../spec/semantics.js";
import { shorten } from "../../spec/shrink.js";
import { Trail } from "../../spec/trail.js";
import { forAll, SEED } from "../support/property.js";
import { forAllTrails, SHRINK } from "../support/trails.js";

test("forward chaining finds the same redundant literals as the truth table", () => {
  forAllTrails(SMALL_TRAILS, 300, ({ trail, conflict }) => {
    for (const { literal } of trail.entries) {
      expect(isRedundant(trail, conflict, -literal)).toBe(isRedundantByTruthTable(trail, conflict, -literal));
    }
    expect(redundantLiterals(trail, conflict)).toEqual(
      conflict.filter((literal) => isRedundant(trail, conflict, literal)),
    );
  });
});

test("forward chaining finds the same clauses sound as the truth table, whatever their literals", () => {
  const verdicts = { true: 0, false: 0 };
  const anyClause = fc.array(fc.integer({ min: -7, max: 7 }).filter(Boolean), { maxLength: 5 });
  forAll(
    fc.tuple(arbitraryConflicts(SMALL_TRAILS), anyClause),
    1000,
    ([{ trail: entries, conflict }, learned]) => {
      const trail = new Trail(entries);
      const follows = entails([...trail.reasons(), conflict], learned);
      expect(isSound(trail, conflict, learned)).toBe(follows);
      verdicts[follows]++;
    },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
});

const slices = (trail, clause) => trail.levelsOf(clause).map((level) => trail.slice(clause, level));

function depths(trail) {
  const found = [];
  for (const { literal } of trail.entries)
    found.push(Math.max(0, ...trail.antecedents(literal).map((other) => found[trail.position(other)] + 1)));
  return found;
}

function closesDiamond(trail, literal) {
  const twoBack = trail.antecedents(literal).flatMap((other) => trail.antecedents(other));
  return new Set(twoBack).size < twoBack.length;
}

/** Each with the least share of medium trails that must have it. */
const CASES = [
  ["a removable literal", 0.3, (trail, deduced) => redundantLiterals(trail, deduced).length > 0],
  [
    "one that only recursion removes",
    0.1,
    (trail, deduced) =>
      minimizeLocally(trail, deduced).length + redundantLiterals(trail, deduced).length > deduced.length,
  ],
  [
    "a literal that passes the criteria but is poisoned",
    0.2,
    (trail, deduced) =>
      slices(trail, deduced).some((slice) =>
        slice.slice(1).some((literal) => !isRedundant(trail, deduced, literal)),
      ),
  ],
  [
    "a shrink to a new UIP",
    0.1,
    (trail, deduced) => shorten(trail, deduced, SHRINK).some((literal) => !deduced.includes(literal)),
  ],
  [
    "a failed shrink",
    0.05,
    (trail, deduced) => slices(trail, shorten(trail, deduced, SHRINK)).some((slice) => slice.length > 1),
  ],
  ["a chain 8 deep", 0.2, (trail) => Math.max(...depths(trail)) >= 8],
  ["a diamond", 0.3, (trail) => trail.entries.some(({ literal }) => closesDiamond(trail, literal))],
  ["interleaved levels", 0.3, (trail) => !trail.isInOrder()],
  [
    "a root literal in a reason",
    0.2,
    (trail) =>
      trail.entries.some(
        ({ literal }) => trail.level(literal) > 0 && trail.levelsOf(trail.antecedents(literal))[0] === 0,
      ),
  ],
];

const SAMPLE = fc
  .sample(arbitraryConflicts(MEDIUM_TRAILS), { seed: SEED, numRuns: 1000 })
  .map(({ trail: entries, conflict }) => {
    const trail = new Trail(entries);
    return [trail, firstUip(trail, conflict)];
  });

test.each(CASES)("trails with %s are at least %d of all", (_name, share, holds) => {
  expect(SAMPLE.filter((drawn) => holds(...drawn)).length / SAMPLE.length).toBeGreaterThanOrEqual(share);
});

test("trails that may not interleave do not", () => {
  forAllTrails({ ...MEDIUM_TRAILS, interleaved: false }, 200, ({ trail }) =>
    expect(trail.isInOrder()).toBe(true),
  );
});

test("a counterexample shrinks to a small trail, through valid ones only", () => {
  const invalid = [];
  function isIrredundant({ trail: entries, conflict }) {
    try {
      const trail = new Trail(entries);
      if (!conflict.every((literal) => trail.isFalse(literal))) invalid.push(entries);
      return redundantLiterals(trail, firstUip(trail, conflict)).length === 0;
    } catch {
      return invalid.push(entries) > 0;
    }
  }
  const { counterexample } = fc.check(fc.property(arbitraryConflicts(), isIrredundant), { seed: 1 });
  expect(counterexample[0].trail.length).toBeLessThanOrEqual(6);
  expect(invalid).toEqual([]);
});

test("two copies of a circuit agree, unless one has a faulty gate", () => {
  const seeds = Array.from({ length: 30 }, (_, seed) => seed);
  expect(seeds.filter((seed) => bruteForce(circuitMiter(seed, 3, 4, false)))).toEqual([]);
  expect(seeds.filter((seed) => bruteForce(circuitMiter(seed, 3, 4, true))).length).toBeGreaterThan(10);
});
