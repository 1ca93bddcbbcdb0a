import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { bruteForce, multiplierMiter, pigeonhole } from "../support/formulas.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { untidyFormula } from "../support/small-formulas.js";
import { solve, TINY_INTERVALS } from "../support/solving.js";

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
};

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
        for (const clauses of FORMULAS[kind]) {
          const { proof } = solve(clauses, {
            engine: "wasm",
            options: TINY_INTERVALS,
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
