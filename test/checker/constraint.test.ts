// Refutations and models under a constraint, which is a clause for one call.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { Checker } from "../../checker/feed/checker.js";
import { LogBuilder } from "../../checker/feed/log-builder.js";
import {
  certifiedModel,
  checkModel,
  Kernel,
  MinimalCore,
  ModelList,
  Optimum,
  Outcome,
  provenCore,
  SealedFormula,
  verifiedProof,
} from "../../checker/kernel/index.js";
import { History } from "../../checker/live/history.js";
import { NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import { bruteForce, toFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";
import { StepChecker } from "../support/step-checker.js";

const ints = (numbers) => Int32Array.from(numbers);
const sealed = (clauses) => SealedFormula.of(toFormula(clauses));
const refute = ({ checker }, core, constraint, hints) =>
  runToEnd(checker.refuteConstraint(ints(core), ints(constraint), ints(hints)));

function isFalsified(clauses, core, constraint, hints) {
  const trail = new Set(core);
  if (core.some((literal) => trail.has(-literal))) return true;
  for (const hint of hints) {
    if (!clauses[hint - 1]) return false;
    const open = new Set(clauses[hint - 1].filter((literal) => !trail.has(-literal)));
    if (open.size !== 1) return open.size === 0;
    trail.add([...open][0]);
  }
  return constraint.every((literal) => trail.has(-literal));
}

describe("the kernel", () => {
  test("accepts just the hints that falsify the constraint, and then no model is left", () => {
    const literals = fc.array(fc.constantFrom(1, -1, 2, -2, 3, -3), { maxLength: 3 });
    const hints = fc.array(fc.integer({ min: -1, max: 4 }), { maxLength: 3 });
    const verdicts = [0, 0];
    forAll(fc.tuple(fc.array(literals, { maxLength: 4 }), literals, literals, hints), 2000, (claim) => {
      const [clauses, core, constraint] = claim;
      const verdict = isAccepted(() => refute(new StepChecker(sealed(clauses)), ...claim.slice(1)));
      expect(verdict).toBe(isFalsified(...claim));
      if (verdict)
        expect(bruteForce([...clauses, constraint, ...core.map((literal) => [literal])])).toBeFalsy();
      verdicts[Number(verdict)]++;
    });
    expect(Math.min(...verdicts)).toBeGreaterThan(300);
  });

  test.each([
    [[2, 3], [1], "the hints do not falsify 3 in the constraint"],
    [[2, -2], [1], "the hints do not falsify -2 in the constraint"],
    [[2], [1, 9], "hint 9 against the constraint: no live clause"],
  ])("says why it refuses the constraint %j with the hints %j", (constraint, hints, reason) => {
    expect(() => refute(new StepChecker(sealed([[-1, -2]])), [1], constraint, hints)).toThrow(reason);
  });

  test("refuses a constraint that names the pivot of a RAT step", () => {
    const kernel = new StepChecker(sealed([[1]]));
    kernel.add(2, ints([-2]), ints([]));
    expect(() => refute(kernel, [], [2], [2])).toThrow("the constraint names 2, the pivot");
  });

  test.each([
    ["the code of the padding", [], [-1], [1]],
    ["the code of another variable", [-1], [2], [2, 2]],
  ])("does not take %s for a false literal", (_, core, constraint, claim) => {
    const kernel = new Kernel(sealed([]));
    kernel.reserve(10, 10);
    expect(kernel.refute(ints(core), ints(claim), ints(constraint)).outcome).toBeGreaterThan(Outcome.RAT);
  });
});

describe("evidence", () => {
  const formula = sealed([[-1], [-2]]);
  const under = (constraint) => formula.assuming(ints([]), constraint && ints(constraint));
  const evidence = refute(new StepChecker(formula), [], [1, 2], [1, 2]);

  test("holds under its own constraint alone", () => {
    expect(provenCore(evidence, under([1, 2]))).toEqual(ints([]));
    for (const other of [undefined, [1, 3], [1, 2, 3]])
      expect(() => provenCore(evidence, under(other))).toThrow("rests on a constraint");
    expect(() => verifiedProof(under([1, 2]), evidence)).toThrow("without a constraint");
  });

  test("of a model needs a true literal of the constraint", () => {
    const model = runToEnd(checkModel(under([1, -2]), ints([-1, -2])));
    for (const other of [[], [1, 2], [3]]) {
      expect(() => runToEnd(checkModel(under(other), ints([-1, -2])))).toThrow("not satisfy the constraint");
      expect(() => certifiedModel(under(other), model)).toThrow("not satisfy the constraint");
    }
  });

  test("is not changed by a write to a constraint that was given or read", () => {
    const constraint = ints([1, 2]);
    const question = formula.assuming(ints([]), constraint);
    for (const copy of [constraint, question.constraint()]) copy.fill(7);
    expect(question.doubting("why").constraint()).toEqual(ints([1, 2]));
  });

  test("ends no list and no optimum, whose formulas have the constraint as a clause", () => {
    for (const join of [
      new ModelList(under([1, 9]), ints([1])),
      runToEnd(Optimum.of(under([1, 9]), [[[1, 1]]])),
    ]) {
      expect(join.formula.words()).toEqual(ints([-1, 0, -2, 0, 1, 9, 0]));
      const conditional = refute(new StepChecker(join.formula), [], [1], [1]);
      expect(() => (join.complete ?? join.conclude).call(join, conditional)).toThrow("rests on a constraint");
    }
  });
});

test("a minimal core keeps the constraint in force, for its assumptions and its clauses", () => {
  const formula = sealed([[5], [-1, -2]]).assuming(ints([4, 1]), ints([2]));
  const core = MinimalCore.ofAssumptions(formula, refute(new StepChecker(formula), [1], [2], [2]), []);
  expect(core.without(0).constraint()).toEqual(ints([2]));
  expect(runToEnd(core.startRotation()).words()).toEqual(ints([1, 0, 5, 0, -1, -2, 0, 2, 0]));
  const ofClauses = runToEnd(
    core.withClauses([1], function* (chosen) {
      const checker = new Checker(chosen, "js");
      yield* checker.load();
      checker.batch.add(4, ints([]), ints([3, 2, 1]));
      checker.submit(() => {});
      return yield* checker.refute();
    }),
  );
  expect(ofClauses.without(0).words()).toEqual(ints([2, 0, 1, 0, -1, -2, -3, 0]));
});

test.each([
  ["hints that cite a lemma", [3, 9, 3], { core: [1, -9], hints: [3] }, [1, 2, 3, 4, 5]],
  ["no hints", [9], { core: [-9], hints: [] }, [3, 4]],
  ["an empty constraint", [], { core: [], hints: [] }, [3]],
  ["a constraint that is not needed", [9], { core: [1, 3], id: 3 }, [1, 2, 4, 5]],
])("a certificate has the clauses, the constraint and the core, with %s", (_, constraint, claim, used) => {
  const clauses = [
    [-1, 2],
    [-2, -3],
  ];
  const formula = sealed(clauses).assuming(ints(claim.core), ints(constraint));
  const [history, log] = [new History(NO_EXTENSIONS), new LogBuilder()];
  history.extend(formula);
  log.add(3, ints([-1, -3]), ints([1, 2]));
  history.take(log.view());
  const call = { formula, core: ints(claim.core), id: claim.id, hints: claim.hints && ints(claim.hints) };
  const cut = runToEnd(history.proofOf(call));
  const expected = toFormula([...clauses, constraint, ...claim.core.map((literal) => [literal])]);
  expect(cut.formula).toMatchObject({ ...expected, declaredVariables: formula.declaredVariables });
  expect([...cut.proof.core()]).toEqual(used);
});
