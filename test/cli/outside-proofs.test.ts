// Other solvers' proofs, and what other checkers make of our outputs. Each part skips without its program.

import { readFileSync } from "node:fs";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { check, clausesOfCore, joined } from "../support/checking.js";
import { scratch, VERIFIED, verdict } from "../support/command.js";
import { caseFiles } from "../support/conformance.js";
import { randomDratCase, writeDrat } from "../support/drat-proofs.js";
import { multiplierMiter, parity, pigeonhole, randomFormula } from "../support/formulas.js";
import { runCheck, runCrosscheck } from "../support/in-process.js";
import { onPath, runOutsideChecker } from "../support/outside-checkers.js";
import { RUNS_FACTOR } from "../support/property.js";
import { solve } from "../support/solving.js";

const FORMULAS = [
  ["pigeonhole", pigeonhole(6), []],
  ["multiplier", multiplierMiter(4), ["--no-binary"]],
  ["parity", parity(1, 10, false), []],
  ["random", randomFormula(1, 80, 420), ["--no-binary"]],
];
const OUTPUTS = [
  ["drat-trim", "drat"],
  ["cake_lpr", "lrat"],
];

async function checkedProofOf(solver, clauses, flags) {
  const file = scratch();
  const inputs = [file("f.cnf", clauses), file("proof")];
  expect((await execa(solver, ["-q", ...flags, ...inputs], { reject: false })).exitCode).toBe(20);
  const isBinary = !flags.includes("--no-binary");
  const outputs = ["-c", file("core"), "-l", file("drat"), "-L", file("lrat"), ...(isBinary ? ["-C"] : [])];
  const run = await runCheck(...inputs, ...outputs);
  expect(verdict(run), run.stderr).toEqual(VERIFIED);
  return { file, inputs, isBinary };
}

for (const solver of ["cadical", "kissat"]) {
  describe.skipIf(!onPath(solver)).each(FORMULAS)(
    `${solver}'s proof of a %s formula`,
    (_, clauses, flags) => {
      test("verifies, also step by step, and its core is unsatisfiable", async () => {
        const { file, inputs } = await checkedProofOf(solver, clauses, flags);
        expect(verdict(await runCheck(...inputs, "-f", "--deletions", "specified"))).toEqual(VERIFIED);
        expect(solve(clausesOfCore(readFileSync(file("core"))), { engine: "wasm" }).status).toBe("unsat");
      });

      for (const [checker, format] of OUTPUTS) {
        test.skipIf(!onPath(checker))(`is trimmed to what ${checker} accepts`, async () => {
          const { file, inputs, isBinary } = await checkedProofOf(solver, clauses, flags);
          const { verified, output } = await runOutsideChecker(checker, inputs[0], file(format), {
            isBinary,
          });
          expect(verified, output).toBe(true);
        });
      }
    },
  );
}

for (const solver of ["cadical", "kissat"]) {
  test.skipIf(!onPath(solver))(`${solver}'s standard output verifies, messages and all`, async () => {
    const file = scratch();
    const formula = file("f.cnf", pigeonhole(6));
    const { stdout } = await execa(solver, [formula, "-"], { reject: false, encoding: "buffer" });
    const run = await runCheck(formula, file("proof", stdout));
    expect(verdict(run), run.stderr).toEqual(VERIFIED);
  });
}

for (const [checker, format] of OUTPUTS) {
  test.skipIf(!onPath(checker))(
    `${checker} accepts our output for untidy proofs with RAT steps`,
    async () => {
      const file = scratch();
      for (let seed = 0, left = 8 * RUNS_FACTOR; left > 0; seed++) {
        expect(seed, "too few cases are refuted with RAT").toBeLessThan(500 * RUNS_FACTOR);
        const { clauses, steps } = randomDratCase(seed, "operational");
        // Outside checkers size their arrays by the highest variable.
        if (steps.some(({ clause }) => clause.some((literal) => literal > 1000))) continue;
        const { verdict, extracts } = await check(clauses, writeDrat(steps, "text"), { wantsExtracts: true });
        if (!extracts || verdict.ratLemmas === 0) continue;
        const files = [
          file("f.cnf", clauses),
          file("proof", joined(extracts.steps({ format, encoding: "text" }))),
        ];
        const { verified, output } = await runOutsideChecker(checker, ...files);
        expect(verified, `seed ${seed}: ${output}`).toBe(true);
        left--;
      }
    },
  );
}

const [YES, NO, CANNOT] = ["verified", "not verified", "unsupported"];

test.skipIf(!["drat-trim", "lrat-trim", "cake_lpr"].every(onPath)).each([
  ["drat-binary-starts-with-deletion.drat", [YES, YES, YES, YES]],
  ["drat-empty-clause-in-input.drat", [YES, YES, YES, YES]],
  ["drat-rat-new-variable.drat", [YES, YES, expect.not.stringMatching(NO), YES]],
  ["drat-sat-formula-with-comment-binary-bogus.drat", [NO, NO, CANNOT, CANNOT]],
  ["lrat-comments.lrat", [YES, YES, YES, YES]],
  ["lrat-duplicate-literal-in-hint-clause.lrat", [YES, YES, YES, YES]],
  ["lrat-id-reuse-after-deletion.lrat", [YES, YES, YES, YES]],
  ["lrat-no-empty-clause.lrat", [NO, CANNOT, NO, NO]],
  ["lrat-sat-formula-empty-clause-no-hints.lrat", [NO, CANNOT, NO, NO]],
  ["lrat-truncated-text.lrat", [NO, CANNOT, NO, NO]],
])("crosscheck has the real checkers agree on %s", async (proof, verdicts) => {
  const { status, checkers } = JSON.parse((await runCrosscheck(...caseFiles(proof), "--json")).stdout);
  expect(checkers.map((row) => row.verdict)).toEqual(verdicts);
  expect(status).toBe(verdicts[0] === "verified" ? "agree" : "refused");
});
