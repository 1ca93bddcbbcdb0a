// Options that single out a technique, and small formulas that each give one of them work.

import { range } from "../../spec/random.js";
import { twinMiter } from "./formulas.js";

const NONE = {
  subsume: false,
  eliminate: false,
  substitute: false,
  probe: false,
  congruence: false,
  sweep: false,
  fraig: false,
  factor: false,
  count: false,
  parity: false,
  lucky: false,
  walk: false,
  vivify: "none",
};

/** These options, and no other simplification. */
export const only = (options = {}) => ({ ...NONE, ...options });

/** All of the formulas at once, each on variables of its own. */
export function sideBySide(...formulas) {
  let used = 0;
  return formulas.flatMap((clauses) => {
    const offset = used;
    used += clauses.flat().reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
    return clauses.map((clause) => clause.map((literal) => literal + Math.sign(literal) * offset));
  });
}

export const SUBSUMED = [
  [1, 2, 3],
  [1, 2, 3, 4],
  [5, 3, 2, 1],
];
export const SELF_SUBSUMED = [
  [1, 2, 3],
  [-1, 2, 3, 4],
];
export const RING = [
  [-1, 2],
  [-2, -3],
  [3, 1],
  [2, 4, 5],
  [3, -4, 5],
];
export const FAILING = [
  [-1, 2],
  [-1, 3],
  [-2, -3, 4],
  [-2, -3, -4],
];
export const GRID = [1, 2, 3, 4, 5].flatMap((row) => [6, 7, 8, 9, 10].map((column) => [row, column]));
/** Variable 1 is true, which takes a case split on three others to see. */
export const HIDDEN_UNIT = [
  ...range(8).map((row) => [1, ...range(3).map((bit) => ((row >> bit) & 1 ? bit + 2 : -bit - 2))]),
  [-1, 5, 6],
];

/** Satisfiable, with work for every technique of the first round, whichever of the others run. */
export const GADGETS = sideBySide(
  SUBSUMED,
  SELF_SUBSUMED,
  RING,
  FAILING,
  HIDDEN_UNIT,
  twinMiter(1, 6, 12).slice(0, -1),
);

/** Each technique of simplification, with a counter that shows it at work. */
export const TECHNIQUES = [
  [{ subsume: true }, "selfSubsumedClauses"],
  [{ eliminate: true }, "eliminatedGates"],
  [{ eliminate: true, eliminateGates: false }, "eliminatedVariables"],
  [{ substitute: true }, "substitutedVariables"],
  [{ probe: true }, "failedLiterals"],
  [{ congruence: true }, "congruentVariables"],
  [{ sweep: true }, "sweptVariables"],
  [{ fraig: true }, "fraigVariables"],
  [{ vivify: "full" }, "vivifiedClauses"],
];
