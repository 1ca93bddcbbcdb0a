// Linear constraints that a formula's clauses imply, each with the clauses that show it. Literals are the formula's, and
// a clause's id is its position, from 1.

import type { Diagram } from "../../encode/restate.js";
import type { Linear } from "../../encode/stated.js";

export type Reason =
  /** Its root is implied by the guard. Its order is that in which the sum's variables first appear. */
  | { readonly kind: "diagram"; readonly diagram: Diagram }
  /** The constraint is this clause, without the guard's negations. */
  | { readonly kind: "clause"; readonly id: number }
  /** The constraint is a literal of its own guard. */
  | { readonly kind: "guard" }
  /** At most one literal is false, since each pair is a clause. */
  | { readonly kind: "clique"; idOf(first: number, second: number): number };

/** Its weights are positive, and each variable occurs once. It holds wherever all literals of its guard are true. */
export interface Guarded extends Linear {
  readonly guard: readonly number[];
}

export interface Summand extends Guarded {
  readonly multiplier: number;
  readonly reason: Reason;
}

/** No assignment satisfies the sum of these. */
export type StatedSum = readonly Summand[];
