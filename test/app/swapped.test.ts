// A proof that ends in the empty clause reads as an unsatisfiable formula, which any "proof" would then refute.

import { expect, test } from "vitest";
import { checkProof, FormatError } from "../../api/index.js";
import { qedsat, scratch } from "../support/command.js";

const FORMULA = "c a comment\np cnf 1 2\n1 0\n-1 0\n";

test.each([{}, { format: "drat" }, { everyStep: true }])(
  "checkProof refuses a formula in the place of the proof: %j",
  async (options) => {
    const verdict = checkProof([[1], []], FORMULA, options);
    await expect(verdict).rejects.toThrow(FormatError);
    await expect(verdict).rejects.toThrow(/^proof holds a formula.*swapped\?$/);
  },
);

test.each(["check", "crosscheck"])("so does `%s --relaxed`, also from a pipe", async (command) => {
  const file = scratch();
  const flags = command === "crosscheck" ? ["--drat-trim", "/bin/true"] : [];
  const run = await qedsat([command, "--relaxed", ...flags, file("p", "1 0\n0\n"), "-"], { input: FORMULA });
  expect(run).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringMatching(/holds a formula/) });
});
