// `qedsat/spec`: slow, plain definitions to hold a solver to, and generators of inputs for it.
// Trails cross this boundary as the plain data of a trail file, so that the class behind them may change.

import type { Arbitrary } from "fast-check";
import * as formulas from "./arbitrary-formulas.js";
import type { Conflict } from "./arbitrary-trails.js";
import * as trails from "./arbitrary-trails.js";
import * as minimizing from "./minimize.js";
import * as redundancy from "./redundancy.js";
import * as semantics from "./semantics.js";
import type { Method } from "./shrink.js";
import * as shrinking from "./shrink.js";
import type { Clause, Entry } from "./trail.js";
import { InvalidTrail, Trail } from "./trail.js";

export { factoring, pigeonhole, randomFormula, vanDerWaerden } from "./formulas.js";
export { isRat, isRup } from "./propagation.js";
export { entails, satisfies } from "./semantics.js";
export type { Clause, Conflict, Entry as TrailEntry, Method as ShorteningMethod };
export { InvalidTrail };

/** Whether the clauses have a model, by truth table. Throws a RangeError beyond 24 variables. */
export function isSatisfiable(clauses: readonly Clause[]): boolean {
  return semantics.bruteForce(clauses);
}

/** The first-UIP clause of a conflict, in the order of assignment and without root literals. */
export function firstUip(trail: readonly Entry[], conflict: Clause): Clause {
  return minimizing.firstUip(falsifying(trail, conflict), conflict);
}

/**
 * The literals of a conflicting clause that the trail's reasons make false once the rest of it is false
 * (Fleury and Biere, Definition 1). A complete minimizer removes exactly these.
 */
export function redundantLiterals(trail: readonly Entry[], clause: Clause): Clause {
  return redundancy.redundantLiterals(falsifying(trail, clause), clause);
}

/** What minimizing and shrinking make of a conflicting clause, in the order of assignment and without root literals. */
export function shorten(trail: readonly Entry[], clause: Clause, method: Method): Clause {
  return shrinking.shorten(falsifying(trail, clause), clause, method);
}

/** For fast-check: the formulas of `qedsat fuzz`, satisfiable or not. Most are tiny, and a few take thousands of conflicts. */
export function arbitraryFormulas(): Arbitrary<number[][]> {
  return formulas.arbitraryFormulas();
}

/** For fast-check: valid trails, each with a clause that it makes false. Their levels may interleave. */
export function arbitraryConflicts(): Arbitrary<Conflict> {
  return trails.arbitraryConflicts();
}

function falsifying(entries: readonly Entry[], clause: Clause): Trail {
  const trail = new Trail(entries);
  const open = clause.find((literal) => !trail.isFalse(literal));
  if (open !== undefined) throw new InvalidTrail(`the clause holds ${open}, which no entry makes false`);
  return trail;
}
