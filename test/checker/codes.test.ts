import { expect, test, vi } from "vitest";
import { LiteralCodes } from "../../checker/feed/encoder/codes.js";
import { below, randomSign, range, seededRandom } from "../../spec/random.js";

test("a literal keeps its code, and shares it with no other, however the codes are widened", () => {
  for (const seed of range(50)) {
    const random = seededRandom(seed);
    const codes = new LiteralCodes();
    codes.widen(below(random, 5));
    const given = new Map();
    for (const step of range(300)) {
      if (below(random, 20) === 0) codes.widen(below(random, step + 1));
      const literal = randomSign(random, 1 + below(random, 200) + (below(random, 9) === 0 ? 2 ** 30 : 0));
      const code = codes.of(literal);
      expect([code, codes.of(-literal), code < 2 * codes.indices()]).toEqual([
        given.get(literal) ?? code,
        code ^ 1,
        true,
      ]);
      given.set(literal, code).set(-literal, code ^ 1);
    }
    expect(new Set(given.values()).size).toBe(given.size);
  }
});

test("variables that a formula gains after an extension variable stay out of the Map", () => {
  const codes = new LiteralCodes();
  codes.widen(10);
  codes.of(2 ** 30);
  codes.widen(1000);
  const set = vi.spyOn(Map.prototype, "set");
  for (let variable = 1; variable <= 1000; variable++) codes.of(variable);
  const insertions = set.mock.calls.length;
  set.mockRestore();
  expect(insertions).toBe(0);
});
