import fc from "fast-check";
import { expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { NecessityChecker } from "../../checker/kernel/necessity.js";
import { forAll } from "../support/property.js";

const literal = fc.constantFrom(1, -1, 2, -2, 3, -3, 70_000, -70_000);
const clauses = fc.array(fc.array(literal, { maxLength: 4 }), { minLength: 1, maxLength: 5 });
const steps = fc.array(fc.oneof({ arbitrary: literal, weight: 6 }, fc.record({ drop: fc.nat() })), {
  maxLength: 20,
  size: "max",
});

test("a clause is confirmed just if it alone, of those not dropped, lacks a true literal", () => {
  let confirmations = 0;
  forAll(fc.tuple(clauses, steps), 300, ([clauses, steps]) => {
    const words = Int32Array.from(clauses.flatMap((clause) => [...clause, 0]));
    const checker = runToEnd(NecessityChecker.of(SealedFormula.empty().with(words)));
    const [assignment, core] = [new Set(), new Set(clauses.keys())];
    for (const step of steps) {
      if (typeof step === "number") {
        checker.assign(step);
        assignment.add(step).delete(-step);
      } else {
        checker.drop(step.drop % clauses.length);
        core.delete(step.drop % clauses.length);
      }
      const failed = [...core].filter((index) => !clauses[index].some((each) => assignment.has(each)));
      const confirmed = [-1, ...clauses.keys(), clauses.length].filter((index) => checker.failsOnly(index));
      expect(confirmed).toEqual(failed.length === 1 ? failed : []);
      confirmations += confirmed.length;
    }
  });
  expect(confirmations).toBeGreaterThan(100);
});
