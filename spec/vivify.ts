// Algorithm 2 of Luo et al., for one clause.

import { propagate } from "./propagation.js";
import type { Clause } from "./trail.js";
import { Trail } from "./trail.js";

interface Vivified {
  /** The paper's C' before conflAnalysis. It is the same in whatever order units propagate. */
  readonly tried: Clause;
  /** After conflAnalysis, which depends on that order. */
  readonly kept: Clause;
}

/** `others` are all clauses but this one. */
export function vivify(others: readonly Clause[], clause: Clause): Vivified {
  const tried: number[] = [];
  let { entries, conflict } = propagate(others, []);
  for (const literal of clause) {
    if (conflict) break;
    if (entries.some((entry) => entry.literal === -literal)) continue;
    tried.push(literal);
    // A literal that is true already makes its own reason the conflict.
    conflict = entries.find((entry) => entry.literal === literal)?.reason;
    if (!conflict) ({ entries, conflict } = propagate(others, [...entries, { literal: -literal }]));
  }
  if (!conflict) return { tried, kept: tried };

  const involved = new Trail(entries).ancestors(conflict);
  return { tried, kept: tried.filter((literal) => involved.has(literal)) };
}
