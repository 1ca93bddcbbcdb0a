// Checks that the elaborator's clauses, index, watches and root trail agree with each other. It runs
// under assertions only: after each compaction, the one at the turn-around too, and at the end.

import type { Bytes } from "../../../wasm/target.js";
import { invariant, newBytes, toByte } from "../../../wasm/target.js";
import type { ClauseIndex } from "./clause-index.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE, State } from "./clauses.js";
import { negated } from "./literal.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { listOf } from "./watches.js";

export function checkState(clauses: Clauses, index: ClauseIndex, watches: Watches, trail: Trail): void {
  checkClauses(clauses, index);
  checkWatches(clauses, watches);
  checkTrail(clauses, trail);
  checkFixpoint(clauses, trail);
}

function checkClauses(clauses: Clauses, index: ClauseIndex): void {
  let live = 0;
  let garbageWords = 0;
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    if (clauses.state(ref) === State.Garbage) {
      garbageWords += clauses.next(ref) - ref;
      continue;
    }
    live++;
    invariant(index.holds(ref), "the index holds every live clause");
    invariant(
      !clauses.isMarked(ref) || clauses.state(ref) === State.Core,
      "a marked clause is watched as core",
    );
  }
  invariant(index.count === live, "the index holds live clauses only");
  invariant(clauses.garbageWords === garbageWords, "the count of garbage words is right");
}

function checkWatches(clauses: Clauses, watches: Watches): void {
  /** By ref: bit i is set once the watch for the clause's literal i has been found. */
  const found = newBytes(clauses.end);
  for (let literal = 0; listOf(literal, State.NonCore) < watches.listsEnd; literal++) {
    checkList(clauses, watches, literal, State.NonCore, found);
    checkList(clauses, watches, literal, State.Core, found);
  }
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    if (clauses.state(ref) === State.Garbage) continue;
    invariant(found[ref] === (clauses.size(ref) === 1 ? 1 : 3), "every live clause has its watches");
  }
}

function checkList(clauses: Clauses, watches: Watches, literal: i32, state: State, found: Bytes): void {
  const list = listOf(literal, state);
  for (let index = 0; index < watches.count(list); index++) {
    const ref = watches.clause(list, index);
    if (clauses.state(ref) !== state) continue;
    const slot = clauses.literal(ref, 0) === literal ? 0 : 1;
    invariant(clauses.literal(ref, slot) === literal, "a clause is watched by its first two literals only");
    invariant((found[ref] & (1 << slot)) === 0, "no watch is in a list twice");
    found[ref] |= toByte(1 << slot);
  }
}

function checkTrail(clauses: Clauses, trail: Trail): void {
  let assigned = 0;
  for (let literal = 0; literal < trail.values.length; literal++) if (trail.values[literal] !== 0) assigned++;
  invariant(assigned === 2 * trail.size, "only the variables on the trail have values");
  for (let position = 0; position < trail.size; position++) {
    const literal = trail.literals[position];
    invariant(trail.isTrue(literal) && trail.isFalse(negated(literal)), "a literal on the trail is true");
    invariant(trail.position(literal) === position, "a literal knows its position");
    const reason = trail.reason(literal);
    invariant(
      reason >= FIRST_CLAUSE && reason < clauses.end && clauses.state(reason) !== State.Garbage,
      "a root literal has a live reason",
    );
    invariant(
      falseBefore(clauses, trail, reason, position) === clauses.size(reason) - 1 &&
        (clauses.literal(reason, 0) === literal ||
          (clauses.size(reason) > 1 && clauses.literal(reason, 1) === literal)),
      "a reason watches its literal, and its others were false before",
    );
  }
}

/** Propagation stops at the conflict that refutes the formula, so nothing is required of such a root. */
function checkFixpoint(clauses: Clauses, trail: Trail): void {
  let isPropagated = true;
  for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
    if (clauses.state(ref) === State.Garbage) continue;
    if (falseBefore(clauses, trail, ref, trail.size) === clauses.size(ref)) return;
    const first = clauses.literal(ref, 0);
    const second = clauses.otherWatch(ref, first);
    if (trail.isTrue(first) || trail.isTrue(second)) continue;
    if (first === second || trail.isFalse(first) || trail.isFalse(second)) isPropagated = false;
  }
  invariant(isPropagated, "the root is fully propagated");
}

/** How many of the clause's literals became false before this position of the trail. */
function falseBefore(clauses: Clauses, trail: Trail, ref: i32, position: i32): i32 {
  let count = 0;
  for (let index = 0; index < clauses.size(ref); index++) {
    const literal = clauses.literal(ref, index);
    if (trail.isFalse(literal) && trail.position(literal) < position) count++;
  }
  return count;
}
