// Core-first unit propagation (Heule, Hunt and Wetzler). A non-core clause may imply a literal
// only when the core clauses imply none. So few clauses get marked, and few lemmas need a check.
//
// This loop is most of the time of a check, so it reads the arrays through locals.

import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FLAG_BITS, HEAD, LITERALS, NO_CLAUSE, RESUME, STATE_MASK, State } from "./clauses.js";
import { negated } from "./literal.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { END, listOf, START, WATCH_WORDS } from "./watches.js";

const FINISHED = -1;

export class Propagator {
  private conflict: i32 = NO_CLAUSE;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
  ) {}

  /** Propagates the literals from this position on. Returns a falsified clause or NO_CLAUSE. */
  propagate(start: i32): i32 {
    const trail = this.trail;
    const literals = trail.literals;
    let nextInCore = start;
    let nextInNonCore = start;
    let resumeAt = 0;
    this.conflict = NO_CLAUSE;
    while (this.conflict === NO_CLAUSE && nextInNonCore < trail.size) {
      if (nextInCore < trail.size) this.visit(negated(literals[nextInCore++]), State.Core, 0);
      else {
        resumeAt = this.visit(negated(literals[nextInNonCore]), State.NonCore, resumeAt);
        if (resumeAt !== FINISHED) continue;
        resumeAt = 0;
        nextInNonCore++;
      }
    }
    return this.conflict;
  }

  /** Stops at a conflict, or when a non-core clause implies a literal. Returns where to resume, or FINISHED. */
  // @inline
  private visit(falsified: i32, state: State, offset: i32): i32 {
    const values = this.trail.values;
    const arena = this.clauses.words;
    const lists = this.watches.lists;
    const list = listOf(falsified, state);
    const start = lists[list + START];
    let pool = this.watches.pool;
    let end = lists[list + END];
    let stoppedAt = FINISHED;

    for (let read = start + offset; read < end; read += WATCH_WORDS) {
      if (values[pool[read]] > 0) continue;
      const ref = pool[read + 1];
      const head = arena[ref + HEAD];
      if ((head & STATE_MASK) === state) {
        const other = arena[ref + LITERALS] ^ arena[ref + LITERALS + 1] ^ falsified;
        const otherValue = values[other];
        if (otherValue > 0) {
          pool[read] = other;
          continue;
        }
        const clauseEnd = ref + LITERALS + (head >> FLAG_BITS);
        const resume = ref + arena[ref + RESUME];
        let at = resume;
        while (at < clauseEnd && values[arena[at]] < 0) at++;
        if (at === clauseEnd) {
          at = ref + LITERALS + 2;
          while (at < resume && values[arena[at]] < 0) at++;
          if (at === resume) at = clauseEnd;
        }
        if (at === clauseEnd) {
          if (ASSERTING) invariant(head >> FLAG_BITS > 1, "a unit clause is true at the root");
          if (otherValue < 0) this.conflict = ref;
          else this.trail.assign(other, ref);
          if (otherValue === 0 && state === State.Core) continue;
          stoppedAt = read + WATCH_WORDS - start;
          break;
        }
        const replacement = arena[at];
        if (ASSERTING) invariant(replacement !== other, "a clause watches two different literals");
        if (values[replacement] > 0) {
          pool[read] = replacement;
          continue;
        }
        arena[ref + RESUME] = at + 1 - ref;
        arena[ref + LITERALS] = other;
        arena[ref + LITERALS + 1] = replacement;
        arena[at] = falsified;
        this.watches.watch(listOf(replacement, state), other, ref);
        pool = this.watches.pool;
      }
      // The watch has moved or was stale. The last one takes its place, and is looked at next.
      end -= WATCH_WORDS;
      pool[read] = pool[end];
      pool[read + 1] = pool[end + 1];
      read -= WATCH_WORDS;
    }
    lists[list + END] = end;
    return stoppedAt;
  }
}
