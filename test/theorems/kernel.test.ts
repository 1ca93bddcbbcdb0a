// The kernel and the naive check give the same verdict on every step.

import fc from "fast-check";
import { expect, test } from "vitest";
import { isValidStep } from "../../spec/lrat.js";
import { isRat, isRup } from "../../spec/propagation.js";
import { toFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";
import { thresholdFormula } from "../support/small-formulas.js";
import { ENCODINGS, parseLrat, solve, TINY_INTERVALS } from "../support/solving.js";
import { StepChecker } from "../support/step-checker.js";

/** Gives both sides the same steps. A refused step is left out, and the proof goes on. */
function sideBySide(clauses) {
  const kernel = new StepChecker(toFormula(clauses));
  const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
  const add = ({ id, lemma, hints }) => kernel.add(id, Int32Array.from(lemma), Int32Array.from(hints));
  function take(step) {
    for (const id of step.deleted ?? []) expect(kernel.delete(id)).toBe(live.delete(id));
    if (step.deleted) return true;
    const isValid = isValidStep(live, step);
    if (isAccepted(() => add(step)) !== isValid)
      expect.fail(`the kernel ${isValid ? "refuses" : "accepts"} ${JSON.stringify(step)}`);
    if (isValid) live.set(step.id, step.lemma);
    return isValid;
  }
  return { live, take };
}

const DAMAGES = {
  none: (items) => items,
  drop: (items, at) => items.toSpliced(at, 1),
  negate: (items, at) => items.with(at, -items[at]),
  swap: (items, at) => items.with(at, items[0]).with(0, items[at]),
  repeat: (items, at) => items.toSpliced(at, 0, items[at]),
  bump: (items, at) => items.with(at, items[at] + Math.sign(items[at])),
};

test("on the engine's proofs, whole and damaged", () => {
  const verdicts = { true: 0, false: 0 };
  const damages = fc.tuple(
    fc.constantFrom(...Object.keys(DAMAGES)),
    fc.constantFrom("lemma", "hints"),
    fc.nat(),
    fc.nat(),
  );
  forAll(fc.tuple(fc.nat(), damages), 500, ([seed, [damage, part, where, at]]) => {
    const clauses = thresholdFormula(seed);
    const steps = parseLrat(solve(clauses, { options: TINY_INTERVALS, proof: ENCODINGS[2] }).proof);
    const step = steps[where % steps.length];
    if (step?.[part]?.length > 0) step[part] = DAMAGES[damage](step[part], at % step[part].length);
    const isWhole = steps.map(sideBySide(clauses).take).every(Boolean);
    if (damage === "none") expect(isWhole).toBe(true);
    else verdicts[isWhole]++;
  });
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(50);
});

test("on random RAT steps, each of which, if valid, is RAT without its hints", () => {
  const literal = fc.constantFrom(1, -1, 2, -2, 3, -3, 4, -4);
  const clause = fc.array(literal, { minLength: 1, maxLength: 3 });
  const hints = fc.array(fc.integer({ min: 1, max: 8 }), { maxLength: 1 });
  const plans = fc.record({
    lemma: clause,
    shared: hints,
    groups: fc.array(hints, { minLength: 8, maxLength: 8 }),
    skipped: fc.nat(8),
  });
  let onlyRat = 0;
  forAll(
    fc.tuple(fc.array(clause, { maxLength: 7 }), fc.array(plans, { minLength: 5 })),
    500,
    ([clauses, steps]) => {
      const { live, take } = sideBySide(clauses);
      for (const [index, { lemma, shared, groups, skipped }] of steps.entries()) {
        const before = [...live.values()];
        const candidates = [...live.keys()]
          .filter((id) => live.get(id).includes(-lemma[0]))
          .toSpliced(skipped, 1);
        const listed = candidates.flatMap((id) => [-id, ...groups[id % 8]]);
        if (!take({ id: 8 + index, lemma, hints: [...shared, ...listed] })) continue;
        expect(isRat(before, lemma)).toBe(true);
        if (candidates.length > 0 && !isRup(before, lemma)) onlyRat++;
      }
    },
  );
  expect(onlyRat).toBeGreaterThan(20);
});
