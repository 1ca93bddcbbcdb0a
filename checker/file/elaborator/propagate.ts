// Core-first unit propagation (Heule, Hunt and Wetzler). A spare clause gets to imply a literal
// only when the favoured ones imply none, so few join the core, and few lemmas need a check.
//
// This loop is most of the time of a check, so it reads the arrays through locals.

import type { Assignment } from "./assignment.js";
import type { Clauses } from "./clauses.js";
import { FLAG_BITS, HEAD, LITERALS, NO_CLAUSE, RESUME, STATE_MASK, State } from "./clauses.js";
import { negated } from "./literal.js";
import type { Watches } from "./watches.js";
import { END, listOf, START, WATCH_WORDS } from "./watches.js";

const FINISHED = -1;

export class Propagator {
  private conflict: i32 = NO_CLAUSE;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly assignment: Assignment,
  ) {}

  /** Propagates the literals from this position on. Returns a falsified clause or NO_CLAUSE. */
  propagate(start: i32): i32 {
    const assignment = this.assignment;
    const literals = assignment.literals;
    let nextInFavoured = start;
    let nextInSpare = start;
    let resumeAt = 0;
    this.conflict = NO_CLAUSE;
    while (this.conflict === NO_CLAUSE && nextInSpare < assignment.size) {
      if (nextInFavoured < assignment.size)
        this.visit(negated(literals[nextInFavoured++]), State.Favoured, 0);
      else {
        resumeAt = this.visit(negated(literals[nextInSpare]), State.Spare, resumeAt);
        if (resumeAt !== FINISHED) continue;
        resumeAt = 0;
        nextInSpare++;
      }
    }
    return this.conflict;
  }

  /** Stops at a conflict, and when a spare clause implies a literal. Returns where, or FINISHED. */
  // @inline
  private visit(falsified: i32, state: State, offset: i32): i32 {
    const values = this.assignment.values;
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
          if (otherValue < 0) this.conflict = ref;
          else this.assignment.assign(other, ref);
          if (otherValue === 0 && state === State.Favoured) continue;
          stoppedAt = read + WATCH_WORDS - start;
          break;
        }
        const replacement = arena[at];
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
