// Checks that the occurrence lists hold exactly the live irredundant clauses, with true counts and
// tags. It runs under assertions only, at the end of each pass that uses the lists.

import { invariant, newInts } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE } from "../state/clauses.js";
import { variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Occurrences } from "./occurrences.js";

export function checkOccurrences(
  lists: Occurrences,
  clauses: Clauses,
  trail: Trail,
  areRanked: boolean,
): void {
  /** By literal: how far its list has been matched. Clauses are in each list in the order of `members`. */
  const matched = newInts(2 * trail.variables);
  const counts = newInts(2 * trail.variables);
  let listed = 0;
  for (let rank = 0; rank < lists.members.size; rank++) {
    const ref = lists.members.get(rank);
    if (clauses.isGarbage(ref)) continue;
    invariant(!clauses.isLearned(ref), "no learned clause is listed");
    listed++;
    const tag = areRanked ? rank : lists.signature(ref);
    for (let index = 0; index < clauses.size(ref); index++) {
      const literal = clauses.literal(ref, index);
      const at = nextLive(lists, clauses, literal, matched[literal]);
      invariant(
        at < lists.length(literal) && lists.clause(literal, at) === ref,
        "a clause is in the list of each of its literals",
      );
      invariant(lists.tag(literal, at) === tag, "a clause has its own tag");
      matched[literal] = at + 1;
      counts[literal]++;
    }
  }
  for (let literal = 0; literal < 2 * trail.variables; literal++) {
    const rest = nextLive(lists, clauses, literal, matched[literal]);
    invariant(rest === lists.length(literal), "a list holds no other live clause");
    invariant(lists.count(literal) === counts[literal], "a count is that of the live clauses in the list");
  }
  invariant(listed + lists.unlisted === checkArena(clauses, trail), "every irredundant clause is listed");
}

/** The first index from `start` on whose clause is live, or the length of the list. */
function nextLive(lists: Occurrences, clauses: Clauses, literal: i32, start: i32): i32 {
  let index = start;
  while (index < lists.length(literal) && clauses.isGarbage(lists.clause(literal, index))) index++;
  return index;
}

/** Returns the number of live irredundant clauses. */
function checkArena(clauses: Clauses, trail: Trail): i32 {
  let irredundant = 0;
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    if (clauses.isGarbage(ref)) continue;
    if (!clauses.isLearned(ref)) irredundant++;
    for (let index = 0; index < clauses.size(ref); index++) {
      invariant(
        isActive(trail, variableOf(clauses.literal(ref, index))),
        "no live clause has an inactive variable",
      );
    }
  }
  return irredundant;
}

/** An inactive variable has a value, but is not on the trail. */
function isActive(trail: Trail, variable: i32): boolean {
  if (!trail.isAssigned(variable)) return true;
  const position = trail.position(variable);
  return position < trail.size && variableOf(trail.literals[position]) === variable;
}
