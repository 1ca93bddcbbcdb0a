// The SR rule: the kernel against its naive definition, and what a step may and may not do to the models.

import fc from "fast-check";
import { expect, test } from "vitest";
import { runToEnd } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { below, range, seededRandom } from "../../spec/random.js";
import { isSr, isValidSrStep } from "../../spec/sr.js";
import { bruteForce, toFormula } from "../support/formulas.js";
import { forAll } from "../support/property.js";
import { isAccepted } from "../support/refusal.js";
import { hintsFor, pairsOf, randomClauses, randomLemma } from "../support/sr-proofs.js";
import { StepChecker } from "../support/step-checker.js";

const ints = (numbers) => Int32Array.from(numbers);
const add = (kernel, { id, lemma, witness, hints }) =>
  kernel.add(id, ints(lemma), ints(hints), pairsOf(witness));

function forged(random, step) {
  const { hints, witness } = step;
  const at = below(random, hints.length);
  const groupEnd = hints.findIndex((hint, index) => index > at && hint < 0);
  return [
    { ...step, hints: hints.toSpliced(at, 1) },
    { ...step, hints: hints.toSpliced(at, groupEnd < 0 ? hints.length : groupEnd - at) },
    { ...step, hints: hints.map((hint, index) => (index === at ? Math.sign(hint) * step.id : hint)) },
    { ...step, hints: hints.filter((hint) => hint > 0) },
    { ...step, witness: randomLemma(random).witness },
    { ...step, witness: [...witness, ...randomLemma(random).witness] },
  ][below(random, 6)];
}

test.each(["js", "wasm"])(
  "the kernel accepts just the valid steps, forged or not, and they keep a formula satisfiable (%s encoder)",
  (build) => {
    const seen = { refused: 0, bySr: 0, losingModels: 0 };
    forAll(fc.nat(), 150, (seed) => {
      const random = seededRandom(seed);
      const clauses = randomClauses(random, 2 + below(random, 9));
      const kernel = new StepChecker(toFormula(clauses), build);
      const live = new Map(clauses.map((clause, index) => [index + 1, clause]));
      const isSatisfiable = bruteForce(clauses);
      for (const id of range(60).map((index) => clauses.length + index + 1)) {
        // Deletions free slots, so that the kernel's lists come to hold stale items, and run out.
        if (live.size > 3 && random() < 0.4) {
          const victim = [...live.keys()][below(random, live.size)];
          expect(kernel.delete(victim)).toBe(live.delete(victim));
        }
        const honest = { id, ...randomLemma(random) };
        honest.hints = hintsFor(live, id, honest);
        const before = [...live.values()];
        expect(isValidSrStep(live, honest)).toBe(isSr(before, honest.lemma, honest.witness));

        const step = random() < 0.5 ? honest : forged(random, honest);
        if (step.witness.length === 0) continue;
        const { ratLemmas } = kernel;
        const isValid = isValidSrStep(live, step);
        expect(
          isAccepted(() => add(kernel, step)),
          JSON.stringify([[...live], step]),
        ).toBe(isValid);
        seen.refused += Number(!isValid);
        if (!isValid) continue;
        live.set(id, step.lemma);
        seen.bySr += kernel.ratLemmas - ratLemmas;
        seen.losingModels += Number(bruteForce([...before, ...step.lemma.map((literal) => [-literal])]));
        if (isSatisfiable) expect(bruteForce([...live.values()])).toBe(true);
      }
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(300);
  },
);

/** The witness swaps 1 and 2, and the lemma loses the model in which only 2 is true. */
function afterSwap() {
  const formula = SealedFormula.of(
    toFormula([
      [1, 2],
      [3, 4],
    ]),
  );
  const kernel = new StepChecker(formula);
  add(kernel, {
    id: 3,
    lemma: [1, -2],
    witness: [
      [1, true],
      [2, 1],
    ],
    hints: [],
  });
  return { formula, kernel };
}

test.each([1, -1, 2, -2])("a later clause with the literal %i of the witness is refused", (literal) => {
  const { formula, kernel } = afterSwap();
  const extend = (clause) => runToEnd(kernel.extend(formula.with(ints([...clause, 0])), 4));
  expect(() => extend([3, literal])).toThrow(
    `a new clause names ${Math.abs(literal)}, the pivot of a RAT or SR step`,
  );
});

test("so are assumptions that only the lemma refutes, while a clause on other variables is taken", () => {
  const { formula, kernel } = afterSwap();
  expect(() => kernel.refute(ints([-1, 2]), 3)).toThrow(
    "an assumption names 1, the pivot of a RAT or SR step",
  );
  expect(isAccepted(() => runToEnd(kernel.extend(formula.with(ints([-3, 0])), 4)))).toBe(true);
});

test("a witness that leaves the lemma false is refused, though it harms no clause", () => {
  const kernel = new StepChecker(toFormula([[1, 2]]));
  const step = { id: 2, lemma: [-1], witness: [[3, true]], hints: [] };
  expect(() => add(kernel, step)).toThrow("the image of the lemma itself");
  expect(() => add(kernel, { ...step, hints: [-2, 2] })).toThrow("hint 2: no live clause has that id");
});
