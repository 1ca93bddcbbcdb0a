// Sequences of calls on a Solver that keep naming variables which simplification has removed.

import { Solver, solveSync } from "../../api/index.js";
import { below, distinctBelow, randomSign, range, seededRandom } from "../../spec/random.js";
import { bruteForce, randomCircuit } from "./formulas.js";
import { TINY_DEFAULTS } from "./solving.js";

export const SMALL = { inputs: 4, gates: 9, width: 3, batch: 3, isSatisfiable: bruteForce };
/** Searches long enough for later rounds, which remove variables again that have come back. */
export const LARGER = {
  inputs: 25,
  gates: 45,
  width: 4,
  batch: 35,
  isSatisfiable: (clauses) => solveSync(clauses, { preset: "minisat" }).status === "sat",
};

/** A circuit, then calls that each add a few clauses or none, and assume a few literals or none. */
export function script(seed, { inputs, gates, width, batch }) {
  const random = seededRandom(seed);
  const literals = (count) =>
    distinctBelow(random, inputs + gates, count).map((index) => randomSign(random, index + 1));
  const calls = range(12).map(() => ({
    clauses: range(below(random, batch + 1)).map(() =>
      literals(random() < 0.05 ? 1 + below(random, 2) : width),
    ),
    assumptions: literals(below(random, 4)),
  }));
  return [{ clauses: randomCircuit(seed, inputs, gates), assumptions: literals(below(random, 2)) }, ...calls];
}

export function play(calls, options) {
  const solver = new Solver({ ...TINY_DEFAULTS, ...options, keepProofs: true });
  const added = [];
  const turns = calls.map(({ clauses, assumptions }) => {
    solver.addClauses(clauses);
    added.push(...clauses);
    return { clauses: [...added], assumptions, result: solver.solveSync({ assumptions, clauseCore: true }) };
  });
  return { solver, turns };
}
