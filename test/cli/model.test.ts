import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_VARIABLE } from "../../checker/kernel/readers/limits.js";
import { valueLines } from "../../cli/model.js";

test("value lines list the model and a 0, and each is as full as 78 columns allow", () => {
  const variable = fc.oneof(
    fc.constantFrom(1, 9, 10, 99, 100, 1e9),
    fc.integer({ min: 1, max: MAX_VARIABLE }),
  );
  const literal = variable.chain((magnitude) => fc.constantFrom(magnitude, -magnitude));
  const property = fc.property(fc.array(literal, { maxLength: 100, size: "max" }), (model) => {
    const wrapped = ` ${[...model, 0].join(" ")}`.match(/.{1,77}(?= |$)/g).map((line) => `v${line}`);
    expect(valueLines(Int32Array.from(model))).toBe(wrapped.join("\n"));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
