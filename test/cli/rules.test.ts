// A run uses the strongest rules that its output can hold.

import { expect, test } from "vitest";
import { checkProof, Solver, solveSync } from "../../api/index.js";
import { qedsat, scratch } from "../support/command.js";
import { tseitin } from "../support/formulas.js";

/** Only Gaussian elimination refutes it within the limit, and its proof needs RAT steps. */
const PARITY = tseitin(1, 60, 4);
const conflictLimit = 300;

test.for([
  [["p.drat"], 20],
  [["--checkpoint", "saved"], 20],
  [["p.drat", "--no-rat"], 0],
  [["p.lrat"], 0],
  [["p.lrat", "--checkpoint", "saved"], 0],
  [["p.lrat", "--rat"], 20],
])("with %j a parity formula ends with status %i", async ([words, exitCode]) => {
  const file = scratch();
  const args = [file("f.cnf", PARITY), "--conflict-limit", `${conflictLimit}`, ...words];
  expect(await qedsat(args, { cwd: file("") })).toMatchObject({ exitCode });
});

test("the library's DRAT has RAT steps, and its LRAT and kept proofs have none", async () => {
  const { proof } = solveSync(PARITY, { proof: "drat", conflictLimit });
  expect((await checkProof(PARITY, proof)).ratLemmas).toBeGreaterThan(0);
  expect(solveSync(PARITY, { clauseCore: true, conflictLimit }).status).toBe("unsat");
  expect(solveSync(PARITY, { proof: "lrat", conflictLimit }).status).toBe("unknown");
  const keeper = new Solver({ keepProofs: true });
  keeper.addClauses(PARITY);
  expect(keeper.solveSync({ conflictLimit }).status).toBe("unknown");
});
