// Makes a trail small that a minimizer fails on.

import type { Clause, Entry } from "../../spec/trail.js";
import { compactNames } from "../renumber.js";
import type { Reducer } from "./reducer.js";

export interface Deduction {
  readonly trail: readonly Entry[];
  readonly clause: Clause;
}

/** Applies `change` to the clause, to each reason and to each assigned literal. */
function rewritten({ trail, clause }: Deduction, change: (clause: Clause) => Clause): Deduction {
  const entries = trail.map(({ literal, reason }) => ({
    literal: change([literal])[0],
    reason: reason && change(reason),
  }));
  return { trail: entries, clause: change(clause) };
}

/** Every candidate is a valid trail with a false clause. `isAllowed` may ask for more. */
export async function reduceTrail(
  reducer: Reducer<Deduction>,
  isAllowed: (candidate: Deduction) => boolean,
): Promise<void> {
  const ifAllowed = (candidate: Deduction): Deduction | undefined =>
    isAllowed(candidate) ? candidate : undefined;

  function dropEntries({ trail, clause }: Deduction): Promise<void> {
    return reducer.drop(trail, (kept) => {
      const variables = new Set(kept.map(({ literal }) => Math.abs(literal)));
      const isKept = (literal: number): boolean => variables.has(Math.abs(literal));
      return ifAllowed(rewritten({ trail: kept, clause }, (some) => some.filter(isKept)));
    });
  }

  await dropEntries(reducer.input);
  const { trail, clause } = reducer.input;
  await reducer.dropLiterals([clause, ...trail.map(({ reason }) => reason ?? [])], ([fewer, ...reasons]) => {
    const entries = trail.map(({ literal, reason }, index) => ({
      literal,
      reason: reason && reasons[index],
    }));
    const isValid = entries.every(({ literal, reason }) => !reason || reason.includes(literal));
    return isValid ? ifAllowed({ trail: entries, clause: fewer }) : undefined;
  });
  await dropEntries(reducer.input);
  const rename = compactNames(reducer.input.trail.map(({ literal }) => Math.abs(literal)));
  await reducer.attempt(rewritten(reducer.input, (some) => some.map(rename)));
}
