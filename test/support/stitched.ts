// What the tests of `--jobs` and of `--redis` both ask of a stitched proof.

import { expect } from "vitest";
import { qedsat, scratch, statusLines, VERIFIED, verdict } from "./command.js";
import { multiplierMiter } from "./formulas.js";
import { onPath, runOutsideChecker } from "./outside-checkers.js";

/**
 * Cubes are split again, and simplification runs between them. Parity would now and then add a note about --rat, and
 * circuit sweeping would refute the miter before the first cube.
 */
const TINY =
  "--no-hedge --no-parity --no-fraig --cube-conflicts 20 --simplify-interval 30 --reduce-interval 30".split(
    " ",
  );

export const PROOFS = [
  { checker: "drat-trim", name: "proof.drat", isBinary: true },
  { checker: "drat-trim", name: "proof.drat", isBinary: false },
  { checker: "cake_lpr", name: "proof.lrat", isBinary: true },
  { checker: "lrat-trim", name: "proof.lrat", isBinary: false },
] as const;

export async function expectAccepted({ checker, name, isBinary }, flags: string[], skip): Promise<void> {
  const file = scratch();
  const [formula, proof] = [file("f.cnf", multiplierMiter(4)), file(name)];
  const encoding = isBinary ? [] : ["--no-binary"];
  const { stdout, stderr } = await qedsat([formula, proof, "--json", ...TINY, ...encoding, ...flags]);
  expect(stderr).toBe("");
  const { status, certified, statistics } = JSON.parse(stdout);
  expect([status, certified]).toEqual(["unsat", true]);
  expect(statistics.proofSteps.assumptions).toBeGreaterThan(4);
  expect(statistics.eliminatedVariables).toBeGreaterThan(0);
  expect(verdict(await qedsat(["check", formula, proof, "-f", "-U"]))).toEqual(VERIFIED);
  if (!onPath(checker)) skip(`${checker} is not on PATH`);
  const outside = await runOutsideChecker(checker, formula, proof, { checkEveryStep: true, isBinary });
  expect(outside.verified, outside.output).toBe(true);
}

export function expectUnsat({ stdout, stderr, exitCode }): void {
  expect([statusLines(stdout), exitCode], stderr).toEqual([["s UNSATISFIABLE"], 20]);
  expect(stdout).toContain("c certified");
}
