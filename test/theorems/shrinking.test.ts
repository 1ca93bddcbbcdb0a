// Theorems are numbered as in Fleury and Biere. `shortened` is the engine's own code.

import { expect, test } from "vitest";
import { OPTIONS } from "../../solver/options.js";
import { LARGE_TRAILS, MEDIUM_TRAILS, SMALL_TRAILS } from "../../spec/arbitrary-trails.js";
import { isRedundant, isRedundantByTruthTable } from "../../spec/redundancy.js";
import { shorten } from "../../spec/shrink.js";
import { forAllTrails, MIN_ALL_UIP, RECURSIVE, SHRINK } from "../support/trails.js";

test("Theorem 13: once the UIPs have joined the clause, each literal they replaced is redundant", () => {
  forAllTrails(MEDIUM_TRAILS, 1000, ({ trail, deduced, shortened }) => {
    const shrunk = shortened(deduced, SHRINK);
    expect(
      deduced.filter((literal) => !shrunk.includes(literal) && !isRedundant(trail, shrunk, literal)),
    ).toEqual([]);
  });
});

test("Theorem 14: a literal that was redundant before shrinking is so after it", () => {
  forAllTrails(MEDIUM_TRAILS, 500, ({ trail, deduced, shortened }) => {
    const shrunk = shortened(deduced, SHRINK);
    for (const { literal } of trail.entries.filter((entry) => isRedundant(trail, deduced, -entry.literal))) {
      expect(isRedundant(trail, shrunk, -literal)).toBe(true);
    }
  });
});

test.each([
  ["by truth table", SMALL_TRAILS, 500, isRedundantByTruthTable],
  ["by forward chaining", MEDIUM_TRAILS, 1500, isRedundant],
  ["on large trails", LARGE_TRAILS, 150, isRedundant],
])("Theorem 16: no redundant literal survives shrinking, %s", (_how, shape, runs, definition) => {
  forAllTrails(shape, runs, ({ trail, deduced, shortened }) => {
    const shrunk = shortened(deduced, SHRINK);
    expect(shrunk.filter((literal) => definition(trail, shrunk, literal))).toEqual([]);
  });
});

test("shrinking keeps the levels, and is never worse than recursive minimization", () => {
  forAllTrails(MEDIUM_TRAILS, 1000, ({ trail, deduced, shortened }) => {
    for (const clause of [shortened(deduced, SHRINK), shortened(deduced, MIN_ALL_UIP)]) {
      expect(trail.levelsOf(clause)).toEqual(trail.levelsOf(deduced));
      expect(clause.length).toBeLessThanOrEqual(shortened(deduced, RECURSIVE).length);
    }
  });
});

test.each(
  OPTIONS.shrink.choices.flatMap((shrink) =>
    OPTIONS.minimize.choices.map((minimize) => ({ shrink, minimize })),
  ),
)(
  "Algorithms 3 and 4: shrinking $shrink with minimization $minimize is as defined, by trail and by heap",
  (method) => {
    for (const [shape, runs] of [
      [MEDIUM_TRAILS, 300],
      [LARGE_TRAILS, 60],
    ]) {
      forAllTrails(shape, runs, ({ trail, deduced, shortened }) => {
        for (const shrinkQueue of OPTIONS.shrinkQueue.choices) {
          expect(shortened(deduced, { ...method, shrinkQueue })).toEqual(shorten(trail, deduced, method));
        }
      });
    }
  },
);
