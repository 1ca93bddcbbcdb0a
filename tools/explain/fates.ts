// What each stage did with each literal, and why. The clauses come from the engine; the causes
// are read off the trail.

import type { Clause, Trail } from "../../spec/trail.js";
import { Redundancy } from "./redundancy.js";
import type { Explanation, Stage } from "./stages.js";

interface Fate {
  readonly literal: number;
  readonly outcome: "kept" | "removed" | "added";
  readonly why: string;
}

type Why = (literal: number) => string;

/** In the order of assignment. */
export function fatesIn(stage: Stage, trail: Trail, explanation: Explanation): Fate[] {
  const before = new Redundancy(trail, explanation.deduced);
  const after = new Redundancy(trail, explanation[stage]);
  const why = { local, recursive, shrink, minAllUip }[stage](trail, before, after, explanation);
  return trail.sorted([...explanation.deduced, ...explanation[stage]]).map((literal) => ({
    literal,
    outcome: !after.has(literal) ? "removed" : before.has(literal) ? "kept" : "added",
    why: why(literal),
  }));
}

function local(trail: Trail, before: Redundancy, after: Redundancy): Why {
  return (literal) => {
    if (!after.has(literal)) return before.whyRemovable(literal);
    if (trail.isDecision(literal)) return "it is a decision";
    const unmarked = trail.antecedents(literal).find((other) => !before.has(other) && trail.level(other) > 0);
    return `its reason has ${unmarked}, which is not in the clause`;
  };
}

function recursive(_trail: Trail, before: Redundancy, after: Redundancy): Why {
  return (literal) => (after.has(literal) ? before.whyNeeded(literal) : before.whyRemovable(literal));
}

function shrink(trail: Trail, before: Redundancy, after: Redundancy): Why {
  return (literal) => {
    const level = trail.level(literal);
    const slice = after.slice(level);
    // A slice that can be minimized to one literal can be shrunk to it, and that is tried first.
    if (slice.length === 1 && before.slice(level).length > 1) {
      return literal === slice[0]
        ? `it is the UIP of level ${level}`
        : `level ${level} shrinks to its UIP ${slice[0]}`;
    }
    const cause = after.has(literal) ? after.whyNeeded(literal) : after.whyRemovable(literal);
    if (slice.length < 2 || literal !== slice[0]) return cause;
    return `${cause}; level ${level} does not shrink, since that would bring in ${obstacle(trail, slice, after)}`;
  };
}

/** The lower literal, not redundant, that resolving the slice toward its UIP meets first. */
function obstacle(trail: Trail, slice: Clause, after: Redundancy): number | undefined {
  const level = trail.level(slice[0]);
  const reached = trail.ancestors(slice, (literal) => trail.level(literal) === level);
  const resolved = trail.slice(trail.sorted(reached), level).toReversed();
  const met = resolved.flatMap((literal) => trail.antecedents(literal));
  return met.find((other) => trail.level(other) < level && !after.implied.has(other));
}

function minAllUip(trail: Trail, before: Redundancy, after: Redundancy, explanation: Explanation): Why {
  const minimized = new Set(explanation.recursive);
  const isShorter = explanation.minAllUip.length < minimized.size;
  return (literal) => {
    const level = trail.level(literal);
    if (!after.has(literal)) {
      return minimized.has(literal)
        ? `it is resolved away on the way to the UIP of level ${level}`
        : before.whyRemovable(literal);
    }
    if (!isShorter) return `min-alluip finds nothing shorter, and ${before.whyNeeded(literal)}`;
    if (after.slice(level)[0] === literal) return `resolution on level ${level} ends at it`;
    const newLevel = trail
      .levelsOf(trail.antecedents(literal))
      .find((lower) => lower > 0 && after.slice(lower).length === 0);
    return `its reason would bring level ${newLevel} into the clause`;
  };
}
