// What can be wrong with a clause that was learned from a conflicting one.

import { isSound, redundantLiterals } from "./redundancy.js";
import type { Method } from "./shrink.js";
import { shorten } from "./shrink.js";
import type { Clause, Trail } from "./trail.js";

export interface Assessment {
  /** The reasons and the premise entail it. */
  readonly sound: boolean;
  /** The trail makes it false. */
  readonly conflicting: boolean;
  readonly redundant: Clause;
}

export function assess(trail: Trail, premise: Clause, learned: Clause): Assessment {
  return {
    sound: isSound(trail, premise, learned),
    conflicting: learned.every((literal) => trail.isFalse(literal)),
    redundant: redundantLiterals(trail, [...new Set(learned)]),
  };
}

export const showClause = (clause: Clause): string => `(${clause.join(" ")})`;

/** Says what is wrong, if anything, with `learned` as the clause that `method` makes of `deduced`. */
export function brokenPromise(
  trail: Trail,
  deduced: Clause,
  learned: Clause,
  method: Method,
): string | undefined {
  const { sound, conflicting, redundant } = assess(trail, deduced, learned);
  const shown = showClause(learned);
  if (!sound) return `${shown} does not follow (Theorem 2)`;
  if (!conflicting) return `${shown} is not conflicting (Theorem 2)`;
  if (method.minimize === "recursive" && method.shrink !== "min-alluip" && redundant.length > 0) {
    return `${shown} keeps the redundant literal ${redundant[0]} (Theorem 16)`;
  }
  const defined = shorten(trail, deduced, method);
  const isDefined =
    learned.length === defined.length &&
    trail.sorted(learned).every((literal, at) => literal === defined[at]);
  return isDefined ? undefined : `${shown} differs from ${showClause(defined)}, which the definition gives`;
}
