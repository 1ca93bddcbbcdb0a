import { expect, test } from "vitest";
import { chain, failedLiterals, ring, sharedLiteral } from "../../bench/linearity/formulas.js";
import { faultOfGrowth, faultOfRefusal } from "../../bench/linearity/targets.js";
import { bruteForce } from "../support/formulas.js";

const ANSWER = /^s VERIFIED$/m;
const run = (fields) => ({ timedOut: false, exitCode: 0, stdout: "s VERIFIED", stderr: "", ...fields });
const refusal = (fields) =>
  run({ exitCode: 1, stderr: "qedsat: error: too long", seconds: 1, peakMegabytes: 100, ...fields });

test("the generated formulas are unsatisfiable", () => {
  const formulas = [ring(6), chain(6), sharedLiteral(3).clauses];
  expect(formulas.map((clauses) => bruteForce(clauses))).toEqual([false, false, false]);
});

test("every generated cube fails, though its formula has a model", () => {
  const { clauses, cubes } = failedLiterals(3);
  expect(cubes.map((cube) => bruteForce([...clauses, cube]))).toEqual([false, false, false]);
  expect(bruteForce(clauses)).toBe(true);
});

test("a job passes only with two answers, the second in at most 15 times the time", () => {
  const faultAt = (fields) => faultOfGrowth(run({ seconds: 1 }), run({ seconds: 15, ...fields }), ANSWER);
  expect(faultAt({})).toBeUndefined();
  expect(faultAt({ seconds: 15.1 })).toBe("the ratio is over 15");
  expect(faultAt({ timedOut: true })).toBe("out of time");
  expect(faultAt({ stdout: "s NOT VERIFIED", exitCode: 1 })).toContain("exit status 1");
});

test("an oversized input passes only with our own error, within 5 s and 1 GB", () => {
  expect(faultOfRefusal(refusal({}))).toBeUndefined();
  expect(faultOfRefusal(refusal({ seconds: 5.1 }))).toBe("over 5 s");
  expect(faultOfRefusal(refusal({ peakMegabytes: 1001 }))).toBe("over 1000 MB");
  expect(faultOfRefusal(refusal({ peakMegabytes: undefined }))).toContain("unknown");
  expect(faultOfRefusal(refusal({ stderr: "RangeError: Invalid string length" }))).toContain("RangeError");
});
