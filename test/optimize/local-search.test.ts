// Local search by itself, on a budget of visits.

import { expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { ConstraintSystem } from "../../optimize/constraint-system.js";
import { LocalSearch } from "../../optimize/local-search.js";
import { Random } from "../../solver/search/random.js";
import { seededRandom } from "../support/formulas.js";

test.each([1, 2, 3])("comes near the best packing of 80 items (seed %i)", (seed) => {
  const random = seededRandom(seed);
  const items = Array.from({ length: 80 }, () =>
    [random(), random()].map((share) => 1 + Math.floor(99 * share)),
  );
  const room = 1500;
  const best = new Array(room + 1).fill(0);
  for (const [size, worth] of items)
    for (let left = room; left >= size; left--) best[left] = Math.max(best[left], best[left - size] + worth);

  const negated = (column) => items.map((item, index) => [-item[column], index + 1]);
  const system = runToEnd(ConstraintSystem.of([{ terms: negated(0), least: -room }], [], negated(1)));
  const packed = [...runToEnd(runToEnd(LocalSearch.of(system, new Random(0))).run(1e7))].filter(
    (literal) => literal > 0,
  );
  const total = (column) => packed.reduce((sum, literal) => sum + items[literal - 1][column], 0);
  expect(total(0)).toBeLessThanOrEqual(room);
  expect(total(1)).toBeGreaterThan(0.98 * best[room]);
});
