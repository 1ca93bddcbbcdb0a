// Core-first unit propagation (Heule, Hunt and Wetzler). A non-core clause may imply a literal
// only when the core clauses imply none. So few clauses get marked, and few lemmas need a check.
//
// This loop is most of the time of a check, so it reads the arrays through locals.

import {
  ASSERTING,
  invariant,
  placeOf,
  STEP,
  setWordAt,
  stepsBetween,
  wordAt,
} from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FLAG_BITS, HEAD, LITERALS, NO_CLAUSE, RESUME, STATE_MASK, State } from "./clauses.js";
import { negated } from "./literal.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { END, LIMIT, listOf, START, WATCH_WORDS } from "./watches.js";

const NO_LIST = -1;

/** How far the trail has been propagated over one kind of watches. */
class Cursor {
  position: i32 = 0;
  /** How many words of that literal's list have been visited. */
  offset: i32 = 0;
}

export class Propagator {
  /** How many watches were in the lists that the latest call came to. */
  visits: i32 = 0;
  private readonly inCore: Cursor = new Cursor();
  private readonly inNonCore: Cursor = new Cursor();
  /** The list that `visit` found full, or NO_LIST. */
  private fullList: i32 = NO_LIST;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
  ) {}

  /** Propagates the literals from this position on. Returns a falsified clause or NO_CLAUSE. */
  propagate(start: i32): i32 {
    const inCore = this.inCore;
    const inNonCore = this.inNonCore;
    inCore.position = inNonCore.position = start;
    inCore.offset = inNonCore.offset = 0;
    this.visits = 0;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && inNonCore.position < this.trail.size) {
      conflict = inCore.position < this.trail.size ? this.visitCore() : this.visitNonCore();
      if (this.fullList !== NO_LIST) this.watches.enlarge(this.fullList);
      this.fullList = NO_LIST;
    }
    return conflict;
  }

  private visitCore(): i32 {
    return this.visit(this.inCore, State.Core);
  }

  private visitNonCore(): i32 {
    return this.visit(this.inNonCore, State.NonCore);
  }

  /**
   * Returns a falsified clause or NO_CLAUSE. It stops early when a non-core clause implies a literal. It makes no
   * call, so that its locals stay in registers, and therefore also stops at a list that must be enlarged.
   */
  // @inline
  private visit(cursor: Cursor, state: State): i32 {
    const trail = this.trail;
    const values = trail.values;
    const arena = this.clauses.words;
    const lists = this.watches.lists;
    const pool = this.watches.pool;
    for (; cursor.position < trail.size; cursor.position++) {
      const falsified = negated(trail.literals[cursor.position]);
      const list = placeOf(lists, listOf(falsified, state));
      const start = placeOf(pool, wordAt(lists, list, START));
      let read = start + cursor.offset * STEP;
      let end = placeOf(pool, wordAt(lists, list, END));
      if (cursor.offset === 0) this.visits += stepsBetween(start, end) >> 1;
      cursor.offset = 0;
      for (; read < end; read += WATCH_WORDS * STEP) {
        if (values[wordAt(pool, read, 0)] > 0) continue;
        const ref = wordAt(pool, read, 1);
        const clause = placeOf(arena, ref);
        const head = wordAt(arena, clause, HEAD);
        if ((head & STATE_MASK) === state) {
          const other = wordAt(arena, clause, LITERALS) ^ wordAt(arena, clause, LITERALS + 1) ^ falsified;
          const otherValue = values[other];
          if (otherValue > 0) {
            setWordAt(pool, read, 0, other);
            continue;
          }
          const clauseEnd = clause + (LITERALS + (head >> FLAG_BITS)) * STEP;
          const resume = clause + wordAt(arena, clause, RESUME) * STEP;
          let at = resume;
          // A binary clause has no other literal to watch.
          let replacement = falsified;
          if (resume < clauseEnd) {
            while (values[wordAt(arena, at, 0)] < 0) {
              at += STEP;
              at = at === clauseEnd ? clause + (LITERALS + 2) * STEP : at;
              if (at === resume) break;
            }
            replacement = wordAt(arena, at, 0);
          }
          if (values[replacement] < 0) {
            if (ASSERTING) invariant(head >> FLAG_BITS > 1, "a unit clause is true at the root");
            if (otherValue < 0) return ref;
            trail.assign(other, ref);
            if (state === State.Core) continue;
            cursor.offset = stepsBetween(start, read) + WATCH_WORDS;
            return NO_CLAUSE;
          }
          if (ASSERTING) invariant(replacement !== other, "a clause watches two different literals");
          if (values[replacement] > 0) {
            setWordAt(pool, read, 0, replacement);
            continue;
          }
          const target = placeOf(lists, listOf(replacement, state));
          const free = wordAt(lists, target, END);
          if (free === wordAt(lists, target, LIMIT)) {
            this.fullList = listOf(replacement, state);
            cursor.offset = stepsBetween(start, read);
            return NO_CLAUSE;
          }
          setWordAt(arena, clause, RESUME, stepsBetween(clause, at));
          setWordAt(arena, clause, LITERALS, other);
          setWordAt(arena, clause, LITERALS + 1, replacement);
          setWordAt(arena, at, 0, falsified);
          setWordAt(lists, target, END, free + WATCH_WORDS);
          setWordAt(pool, placeOf(pool, free), 0, other);
          setWordAt(pool, placeOf(pool, free), 1, ref);
        }
        // The watch has moved or was stale. The last one takes its place, and is looked at next.
        end -= WATCH_WORDS * STEP;
        setWordAt(lists, list, END, wordAt(lists, list, END) - WATCH_WORDS);
        setWordAt(pool, read, 0, wordAt(pool, end, 0));
        setWordAt(pool, read, 1, wordAt(pool, end, 1));
        read -= WATCH_WORDS * STEP;
      }
    }
    return NO_CLAUSE;
  }
}
