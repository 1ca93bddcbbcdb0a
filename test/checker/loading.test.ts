// A check loads the formula into the elaborator in batches, and only the core into the kernel.

import { describe, expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { Checker } from "../../checker/feed/checker.js";
import { LocalKernel } from "../../checker/feed/local-kernel.js";
import { DratCheck } from "../../checker/file/drat.js";
import { STEPS_BETWEEN_PAUSES } from "../../checker/file/elaboration.js";
import { Outcome, SealedFormula } from "../../checker/kernel/index.js";
import { StepBuffer } from "../../checker/trim/step-buffer.js";
import { TrimmedProof } from "../../checker/trim/trim.js";
import { enableAssertions } from "../../wasm/target.js";

enableAssertions();

const sealed = (clauses) =>
  SealedFormula.empty().with(Int32Array.from(clauses.flatMap((clause) => [...clause, 0])));

describe.each(["js", "wasm"])("the %s elaborator", (engine) => {
  /** More than a batch of clauses that no refutation needs. */
  const padding = Array.from({ length: STEPS_BETWEEN_PAUSES + 5 }, (_, index) => [10 + index, -11 - index]);

  function elaborated(clauses, proof = "") {
    const buffer = new StepBuffer("latest first");
    const check = new DratCheck(sealed(clauses).copy(), { format: "drat", encoding: "text" }, buffer, {
      engine,
    });
    runToEnd(check.load());
    check.push(new TextEncoder().encode(proof));
    check.finish();
    runToEnd(check.elaborate(() => {}));
    const core = [...runToEnd(TrimmedProof.of(buffer, clauses.length, false)).core()];
    return { core, absentDeletions: check.absentDeletions };
  }

  test("stops loading at the first conflict, whatever follows it", () => {
    const { core } = elaborated([[1], ...padding, [-1], [2], [-2], ...padding, []]);
    expect(core).toEqual([1, padding.length + 2]);
  });

  test("stops loading at an empty clause", () => {
    expect(elaborated([[1], ...padding, [], [-1]]).core).toEqual([padding.length + 2]);
  });

  test("counts tautologies among the ids, and finds the clauses of each batch to delete them", () => {
    const clauses = [[1, -1], [1, 2, 1], ...padding, [1, -2], [3, 2, -3], [-1, 2], [-1, -2], [4, 5]];
    const { core, absentDeletions } = elaborated(clauses, "d -11 10 0\nd 5 4 0\nd 4 5 0\n1 0\n");
    expect(core).toEqual([2, ...[3, 5, 6].map((offset) => padding.length + offset)]);
    expect(absentDeletions).toBe(1);
  });
});

describe.each([
  ["takes listed clauses", (formula) => new LocalKernel(formula)],
  [
    "takes only whole formulas",
    (formula) => Object.assign(new LocalKernel(formula), { loadListed: undefined }),
  ],
])("a kernel that %s", (_kind, newKernel) => {
  /** Whether the unit 1 passes as RAT without hints, which needs all clauses with -1 to be gone. */
  function acceptsUnit(ids) {
    const formula = sealed([
      [1, 2],
      [-1, 3],
      [2, 3],
    ]);
    const checker = new Checker(formula, "js", newKernel(formula));
    runToEnd(checker.loadOnly(Int32Array.from(ids)));
    checker.batch.add(4, Int32Array.of(1), []);
    checker.submit(() => {});
    return checker.ratLemmas === 1;
  }

  test("sees a RAT candidate in the core before any step cites it", () => {
    expect(acceptsUnit([2, 3])).toBe(false);
  });

  test("sees no RAT candidate outside the core", () => {
    expect(acceptsUnit([1, 3])).toBe(true);
  });

  describe.each(["js", "wasm"])("behind the %s encoder", (build) => {
    function loaded(clauses, ids) {
      const formula = sealed(clauses);
      const checker = new Checker(formula, build, newKernel(formula));
      runToEnd(checker.loadOnly(Int32Array.from(ids)));
      return checker;
    }

    test.each([
      [[1, 2], undefined],
      [[1], Outcome.NOT_LIVE],
      [[], Outcome.NOT_LIVE],
    ])("takes hints only from the core %j", (ids, outcome) => {
      const checker = loaded([[1], [-1]], ids);
      const outcomes = [];
      checker.batch.add(3, new Int32Array(0), Int32Array.of(1, 2));
      checker.submit(({ fault }) => outcomes.push(fault?.outcome));
      expect(outcomes).toEqual([outcome]);
    });

    test("finds no empty clause outside the core", () => {
      const checker = loaded([[1], []], [1]);
      checker.submit(() => {});
      expect(() => runToEnd(checker.refute())).toThrow("the proof ends without the empty clause");
    });
  });
});
