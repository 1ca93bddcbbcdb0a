// The kernel under a caller that gives it wrong slots and codes, or calls it out of turn.

import { describe, expect, test, vi } from "vitest";
import { Kernel, Outcome, SealedFormula } from "../../checker/kernel/index.js";
import { ClauseStore } from "../../checker/kernel/proved/store.js";
import { toFormula } from "../support/formulas.js";

const ints = (...words) => Int32Array.from(words);

function kernelOf(...clauses) {
  const kernel = new Kernel(SealedFormula.of(toFormula(clauses)));
  kernel.reserve(100, 10);
  return kernel;
}

/** The empty clause at slot 50. */
const emptyClause = (...hints) => ints(0, 50, 0, hints.length, ...hints);

test("honest slots and codes give evidence", () => {
  const kernel = kernelOf([1], [-1]);
  expect(kernel.load(0, ints(2, 10, 3, 20)).fault).toBeUndefined();
  expect(kernel.take(emptyClause(10, 20))).toEqual({ lemmas: 1, ratSteps: [], fault: undefined });
  expect(kernel.refute(ints(), ints(50))).not.toHaveProperty("outcome");
});

test.each([
  ["two variables under one index", [2, 10, 3, 20]],
  ["a code with the wrong sign", [2, 10, 4, 20]],
  ["the code of the padding", [2, 10, 1, 20]],
  ["a code past the room", [2, 10, 21, 20]],
  ["a clause that reaches into another", [2, 10, 5, 9]],
  ["a clause inside another", [2, 10, 5, 11]],
  ["a slot past the room", [2, 10, 5, 99]],
  ["a negative slot", [2, 10, 5, -1]],
])("it refuses %s", (_, codes) => {
  expect(kernelOf([1], [-2]).load(0, ints(...codes)).fault?.outcome).toBe(Outcome.MALFORMED);
});

test.each([11, 12, 0, 100])("word %d, where no clause begins, is no hint", (slot) => {
  const kernel = kernelOf([1, 2]);
  kernel.load(0, ints(2, 4, 10));
  expect(kernel.take(emptyClause(slot)).fault.outcome).toBe(Outcome.NOT_LIVE);
});

describe("it gives no evidence", () => {
  test("from the end of a clause, or from its beginning", () => {
    const kernel = kernelOf([1, 2]);
    expect(() => kernel.load(2, ints(10))).toThrow("do not begin with a clause");
    kernel.load(0, ints(2));
    expect(kernel.take(ints(0, 50, 1, 1, 2, 2)).fault.outcome).toBe(Outcome.NOT_LIVE);
  });

  test.each([1, 2, 3, -1])("from a listed clause that is said to begin at word %d", (start) => {
    const kernel = kernelOf([1, 2]);
    expect(() => kernel.loadListed(ints(start), ints(10))).toThrow("do not begin with a clause");
  });

  test("from a RAT step that a listed clause would have stopped", () => {
    const kernel = kernelOf([1]);
    expect(kernel.take(ints(0, 20, 1, 0, 3)).ratSteps).toEqual([0]);
    expect(kernel.loadListed(ints(0), ints(2, 10)).fault.outcome).toBe(Outcome.NAMES_PIVOT);
  });

  test("from hints that are no integers", () => {
    const kernel = kernelOf([1]);
    expect(kernel.take([0, 50, 0, 1, Number.NaN]).fault.outcome).toBe(Outcome.NOT_LIVE);
    expect(kernel.refute(ints(), Float64Array.of(0.5)).outcome).toBe(Outcome.NO_CONFLICT);
    expect(kernel.load(0, [2, 10.5]).fault).toBeUndefined();
    expect(kernel.take(ints(0, 50, 1, 1, 2, 10)).fault).toBeUndefined();
  });

  test("to a subclass that overrides a method", () => {
    class Lenient extends Kernel {
      findFault() {}
    }
    const kernel = new Lenient(SealedFormula.of(toFormula([[1]])));
    expect(kernel.refute(ints(), ints()).outcome).toBe(Outcome.NO_CONFLICT);
  });

  test("once it has taken a step on trust", () => {
    const kernel = kernelOf([1]);
    expect(kernel.take(emptyClause(), false).fault).toBeUndefined();
    expect(() => kernel.refute(ints(), ints(50))).toThrow("has not checked every step");
  });

  test("once an exception has cut a call short", () => {
    const kernel = kernelOf([]);
    kernel.load(0, ints(10));
    vi.spyOn(ClauseStore.prototype, "reserve").mockImplementationOnce(() => {
      throw new RangeError("Array buffer allocation failed");
    });
    expect(() => kernel.reserve(200, 10)).toThrow(RangeError);
    expect(() => kernel.refute(ints(), ints(10))).toThrow("was interrupted");
  });
});
