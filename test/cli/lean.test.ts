// Lean's `bv_decide` with qedsat as its solver. Lean's own verified checker reads the LRAT proofs.

import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { execa } from "execa";
import { expect, test, vi } from "vitest";
import { scratch } from "../support/command.js";
import { onPath } from "../support/outside-checkers.js";
import { projectPath, QEDSAT } from "../support/paths.js";

const MORE = `
example (x y : BitVec 6) : x * y = y * x := by bv_decide
example (x y z : BitVec 16) : (x + y) - z = (y - z) + x := by bv_decide (config := { binaryProofs := false })
example (x y : BitVec 8) : x / y * y + x % y = x := by bv_decide (config := { trimProofs := false })
example (x y : BitVec 32) : (x ^^^ y) + 2 * (x &&& y) = x + y := by bv_decide (config := { solverMode := .default })
example (x y : BitVec 8) : x * y = 35 → x + y = 12 → x < y → y < 8 → False := by
  bv_decide (config := { solverMode := .counterexample })
`;

function lean(file, source, solver = QEDSAT) {
  symlinkSync(solver, file("qedsat"));
  const env = { PATH: `${file("")}${delimiter}${process.env.PATH}` };
  const patient = source.replaceAll("(config := { ", "(config := { timeout := 100, ");
  return execa("lean", [file("Test.lean", patient)], { env, reject: false });
}

const EXAMPLE = readFileSync(projectPath("examples/BitVectors.lean"), "utf8");

test.skipIf(!onPath("lean"))("Lean proves theorems and finds a counterexample through qedsat", async () => {
  const { stdout } = await lean(scratch(), EXAMPLE + MORE);
  expect(stdout.match(/error.*/g), stdout).toEqual([expect.stringContaining("found a counterexample")]);
  expect(stdout).toMatch(/x = 5#8\s+y = 7#8/);
});

test.skipIf(!onPath("lean"))("Lean does read the proof: it refuses one that was emptied", async () => {
  const file = scratch();
  const cutter = file("cutter", '#!/bin/sh\n"$REAL_QEDSAT" "$@" --no-binary\nsed -i /./d "$2"\n');
  chmodSync(cutter, 0o755);
  vi.stubEnv("REAL_QEDSAT", QEDSAT);
  const { stdout, exitCode } = await lean(file, EXAMPLE, cutter);
  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/LRAT/)]);
});
