// Seeded property tests. QEDSAT_RUNS multiplies the number of runs, and QEDSAT_SEED changes the
// seed. On a failure, fast-check prints the seed and the smallest counterexample.

import fc from "fast-check";

function setting(name) {
  const value = Number(process.env[name] ?? 1);
  if (!Number.isInteger(value) || value < 1) throw new Error(`${name} must be a whole number above 0`);
  return value;
}

export const RUNS_FACTOR = setting("QEDSAT_RUNS");
export const SEED = setting("QEDSAT_SEED");

/** `claim` fails by throwing. */
export function forAll(arbitrary, runs, claim) {
  const property = fc.property(arbitrary, (value) => void claim(value));
  fc.assert(property, { seed: SEED, numRuns: runs * RUNS_FACTOR, includeErrorInReport: true });
}

export function forAllAsync(arbitrary, runs, claim) {
  const property = fc.asyncProperty(arbitrary, async (value) => void (await claim(value)));
  return fc.assert(property, { seed: SEED, numRuns: runs * RUNS_FACTOR, includeErrorInReport: true });
}
