import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { bruteForce, multiplierMiter, pigeonhole, twinMiter } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { untidyFormula } from "../support/small-formulas.js";
import { solve, TINY_DEFAULTS, TINY_INTERVALS } from "../support/solving.js";
import { GADGETS, sideBySide } from "../support/techniques.js";

const untidy = Array.from({ length: 50 }, (_, seed) => untidyFormula(seed)).filter(
  (clauses) => !bruteForce(clauses),
);

const FORMULAS = {
  "duplicate literals": [
    pigeonhole(4).map((clause) => [...clause, clause[0]]),
    [
      [1, 1],
      [-1, -1],
    ],
    [[1], [-1, -1]],
  ],
  tautologies: [[[1, -1], [2, 3, -2], ...pigeonhole(4)]],
  "opposite units": [[[1], [2, 3], [-1]]],
  "an empty clause": [[[]], [[1, 2], [], [-1]]],
  "all of these at random": untidy,
  "work for every technique": [pigeonhole(6), multiplierMiter(4)],
  "work for simplification": [sideBySide(GADGETS, pigeonhole(5)), twinMiter(1, 12, 100)],
  "pigeons to count": [pigeonhole(9)],
};

test("these formulas need a step from every technique that is on by default", () => {
  const steps = Object.values(FORMULAS)
    .flat()
    .map((clauses) => solve(clauses, { engine: "wasm", options: TINY_DEFAULTS }).statistics.proofSteps);
  const unused = Object.keys(steps[0]).filter((origin) => steps.every((counts) => counts[origin] === 0));
  expect(unused).toEqual(["binaryMinimized", "factored", "summed", "imported", "assumptions", "symmetry"]);
});

for (const [checker, format] of [
  ["drat-trim", "drat"],
  ["lrat-trim", "lrat"],
  ["cake_lpr", "lrat"],
]) {
  describe.skipIf(!onPath(checker)).each(["text", "binary"])(
    `${checker} accepts %s ${format}`,
    (encoding) => {
      test.each(Object.keys(FORMULAS))("for formulas with %s", async (kind) => {
        const file = scratch();
        // Each checker meets both kinds of vivification.
        const options = encoding === "text" ? TINY_INTERVALS : TINY_DEFAULTS;
        for (const clauses of FORMULAS[kind]) {
          const { proof } = solve(clauses, {
            engine: "wasm",
            options,
            proof: { format, encoding },
          });
          const files = [file("f.cnf", clauses), file("proof", proof)];
          const { verified, output } = await runOutsideChecker(checker, ...files, { checkEveryStep: true });
          expect(verified, `${JSON.stringify(clauses)}\n${output}`).toBe(true);
        }
      });
    },
  );
}
