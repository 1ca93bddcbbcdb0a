// A sum refers to its parts and merges them late. That must change neither its meaning nor its limits.

import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { ArgumentError } from "../../api/index.js";
import { Problem, sum, times } from "../../logic/index.js";
import { forAll } from "../support/property.js";

test.each([
  ["sum(total, b)", (total, input) => sum(total, input)],
  ["sum(b, times(-1, total))", (total, input) => sum(input, times(-1, total))],
])("%s in a loop writes each weight a few times", (_, extend) => {
  const problem = new Problem();
  const inputs = Array.from({ length: 500 }, (_, index) => problem.bool(`x${index}`));
  const writes = vi.spyOn(Map.prototype, "set");
  onTestFinished(() => writes.mockRestore());
  const { min, max } = inputs.reduce(extend, sum());
  expect(writes.mock.calls.length).toBeLessThan(20 * inputs.length);
  expect(max - min).toBe(inputs.length);
});

test("sums of earlier sums have the weights that plain arithmetic gives", () => {
  const multiple = fc.tuple(fc.integer({ min: -2, max: 2 }), fc.nat());
  forAll(fc.array(fc.array(multiple, { maxLength: 3 }), { maxLength: 18, size: "max" }), 200, (steps) => {
    const problem = new Problem();
    const inputs = ["a", "b", "c", "d"].map((name) => problem.bool(name));
    const sums = inputs.map((input) => sum(input));
    const weights = inputs.map((input) => inputs.map((other) => Number(other === input)));
    for (const step of steps) {
      const parts = step.map(([factor, choice]) => [factor, choice % sums.length]);
      sums.push(sum(parts.map(([factor, index]) => times(factor, sums[index]))));
      weights.push(
        inputs.map((_, at) =>
          parts.reduce((total, [factor, index]) => total + factor * weights[index][at], 0),
        ),
      );
    }
    const found = sums.toReversed().map(({ terms }) => inputs.map((input) => terms.get(input) ?? 0));
    expect(found).toEqual(weights.toReversed());
  });
});

test("a sum is too large only if its terms do not cancel", () => {
  const large = times(2 ** 51, new Problem().bool("a"));
  expect(sum(large, times(-1, large), large).max).toBe(2 ** 51);
  expect(() => sum(large, large)).toThrow(ArgumentError);
});
