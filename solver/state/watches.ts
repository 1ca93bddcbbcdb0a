// All watch lists, in one pool. A watch is two words: a blocking literal, whose truth saves the
// visit to the clause, and the clause's ref.
//
// A list holds its binary clauses first. Their blocker is the clause's other literal, so
// propagation answers them from the watch alone.

import type { Ints } from "../../wasm/target.js";
import {
  ASSERTING,
  fittedInts,
  grownInts,
  invariant,
  larger,
  newInts,
  roomyInts,
} from "../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { variableOf } from "./literal.js";
import type { PerVariable, Trail } from "./trail.js";

export const WATCH_WORDS = 2;

/** A tick is about one cache miss. A cache line holds 2^4 words of a watch list. */
export const LINE_SHIFT = 4;

// Words of a list's record, each an offset into the pool.
export const START = 0;
export const BINARIES_END = 1;
export const END = 2;
export const LIMIT = 3;

export function listOf(literal: i32): i32 {
  return literal << 2;
}

/** A marked ref in a watch means that it must still move to the list of the clause's second literal. */
export function marked(ref: i32): i32 {
  return -ref;
}

export class Watches implements PerVariable {
  lists: Ints = newInts(0);
  pool: Ints;
  private poolEnd: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    trail: Trail,
    expectedClauses: i32,
  ) {
    // Two watches a clause, and half as much again for lists that outgrow their place.
    this.pool = roomyInts(3 * WATCH_WORDS * expectedClauses);
    trail.track(this);
  }

  grow(variables: i32): void {
    this.lists = fittedInts(this.lists, listOf(2 * variables));
  }

  /** The words of the pool that are taken, with the holes that moved lists have left. */
  extent(): i32 {
    return this.poolEnd;
  }

  /** Empties every list, and frees the whole pool. */
  clear(): void {
    if (this.poolEnd > 0) this.lists.fill(0);
    this.poolEnd = 0;
  }

  // Cleared lists can be built in one go: `expect` each clause, `place` each literal, then `attachExpected` each clause.
  // Until it is placed, a record counts the words of its binary watches in BINARIES_END, and of all in LIMIT.

  // @inline
  expect(ref: i32): void {
    const lists = this.lists;
    const size = this.clauses.size(ref);
    const first = listOf(this.clauses.literal(ref, 0));
    const second = listOf(this.clauses.literal(ref, 1));
    lists[first + LIMIT] += WATCH_WORDS;
    lists[second + LIMIT] += WATCH_WORDS;
    // Gates are mostly ternary clauses. With room for the third watch, they never make a list move.
    if (size === 3) lists[listOf(this.clauses.literal(ref, 2)) + LIMIT] += WATCH_WORDS;
    if (size > 2) return;
    lists[first + BINARIES_END] += WATCH_WORDS;
    lists[second + BINARIES_END] += WATCH_WORDS;
  }

  // @inline
  place(literal: i32): void {
    const lists = this.lists;
    const list = listOf(literal);
    const start = this.poolEnd;
    this.poolEnd += lists[list + LIMIT];
    if (this.poolEnd > this.pool.length) this.pool = grownInts(this.pool, this.poolEnd);
    lists[list + START] = start;
    lists[list + END] = start + lists[list + BINARIES_END];
    lists[list + BINARIES_END] = start;
    lists[list + LIMIT] = this.poolEnd;
  }

  // @inline
  attachExpected(ref: i32): void {
    const first = this.clauses.literal(ref, 0);
    const second = this.clauses.literal(ref, 1);
    const part = this.clauses.size(ref) === 2 ? BINARIES_END : END;
    this.append(listOf(first) + part, second, ref);
    this.append(listOf(second) + part, first, ref);
  }

  /** `end` is the word of a record that says where the watch goes. */
  // @inline
  private append(end: i32, blocker: i32, ref: i32): void {
    const at = this.lists[end];
    this.pool[at] = blocker;
    this.pool[at + 1] = ref;
    this.lists[end] = at + WATCH_WORDS;
  }

  attach(ref: i32): void {
    const first = this.clauses.literal(ref, 0);
    const second = this.clauses.literal(ref, 1);
    if (ASSERTING) invariant(!this.clauses.isGarbage(ref), "only live clauses are attached");
    if (ASSERTING) invariant(variableOf(first) !== variableOf(second), "the watched variables differ");
    if (this.clauses.size(ref) === 2) {
      this.watchBinary(first, second, ref);
      this.watchBinary(second, first, ref);
    } else {
      this.watch(first, second, ref);
      this.watch(second, first, ref);
    }
  }

  /** Takes a clause of three or more literals. Returns the ticks that it took to find its watches. */
  detach(ref: i32): i32 {
    if (ASSERTING) invariant(this.clauses.size(ref) > 2, "binary clauses are left to the collector");
    const ticks = this.dropLong(this.clauses.literal(ref, 0), ref);
    return ticks + this.dropLong(this.clauses.literal(ref, 1), ref);
  }

  /** Removes a long clause's watch, and fills the gap with the list's last one. Returns the ticks. */
  private dropLong(literal: i32, ref: i32): i32 {
    const pool = this.pool;
    const last = this.lists[listOf(literal) + END] - WATCH_WORDS;
    let at = last;
    while (pool[at + 1] !== ref) at -= WATCH_WORDS;
    if (ASSERTING) invariant(at >= this.lists[listOf(literal) + BINARIES_END], "the watch is in its list");
    pool[at] = pool[last];
    pool[at + 1] = pool[last + 1];
    this.lists[listOf(literal) + END] = last;
    return (last - at) >> LINE_SHIFT;
  }

  /** Moves the list's marked watches to the lists where they belong, in a single pass. */
  moveMarked(literal: i32): void {
    const list = listOf(literal);
    let write = this.lists[list + BINARIES_END];
    for (let read = write, end = this.lists[list + END]; read < end; read += WATCH_WORDS) {
      const ref = this.pool[read + 1];
      if (ref < 0) this.watch(this.clauses.literal(-ref, 1), this.clauses.literal(-ref, 0), -ref);
      else {
        this.pool[write++] = this.pool[read];
        this.pool[write++] = ref;
      }
    }
    this.lists[list + END] = write;
  }

  /** May replace `pool`, but moves no other list. */
  // @inline
  watch(literal: i32, blocker: i32, ref: i32): void {
    const lists = this.lists;
    const list = listOf(literal);
    if (lists[list + END] === lists[list + LIMIT]) this.reserve(literal, this.count(literal) + 2);
    const end = lists[list + END];
    if (ASSERTING) invariant(end < lists[list + LIMIT], "a watch does not overwrite the next list");
    this.pool[end] = blocker;
    this.pool[end + 1] = ref;
    lists[list + END] = end + WATCH_WORDS;
  }

  private watchBinary(literal: i32, other: i32, ref: i32): void {
    this.watch(literal, other, ref);
    const pool = this.pool;
    const list = listOf(literal);
    const last = this.lists[list + END] - WATCH_WORDS;
    const firstLong = this.lists[list + BINARIES_END];
    pool[last] = pool[firstLong];
    pool[last + 1] = pool[firstLong + 1];
    pool[firstLong] = other;
    pool[firstLong + 1] = ref;
    this.lists[list + BINARIES_END] = firstLong + WATCH_WORDS;
  }

  binaryCount(literal: i32): i32 {
    return (this.lists[listOf(literal) + BINARIES_END] - this.lists[listOf(literal) + START]) >> 1;
  }

  blocker(literal: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.count(literal), "a blocker is read within its list");
    return this.pool[this.lists[listOf(literal) + START] + index * WATCH_WORDS];
  }

  clause(literal: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.count(literal), "a ref is read within its list");
    return this.pool[this.lists[listOf(literal) + START] + index * WATCH_WORDS + 1];
  }

  count(literal: i32): i32 {
    return (this.lists[listOf(literal) + END] - this.lists[listOf(literal) + START]) >> 1;
  }

  /** Drops a literal's watches of all clauses from `fromRef` on. */
  dropFrom(literal: i32, fromRef: i32): void {
    const pool = this.pool;
    const lists = this.lists;
    const list = listOf(literal);
    const binariesEnd = lists[list + BINARIES_END];
    let write = lists[list + START];
    for (let read = write, end = lists[list + END]; read < end; read += WATCH_WORDS) {
      const ref = pool[read + 1];
      if (ref < fromRef) {
        pool[write] = pool[read];
        pool[write + 1] = ref;
        write += WATCH_WORDS;
      } else if (read < binariesEnd) lists[list + BINARIES_END] -= WATCH_WORDS;
    }
    lists[list + END] = write;
  }

  /** Drops the garbage from an occurrence list. Unlike a watch list, that has no part for binaries. */
  dropGarbage(literal: i32): void {
    if (ASSERTING) invariant(this.binaryCount(literal) === 0, "an occurrence list has no part for binaries");
    const pool = this.pool;
    const list = listOf(literal);
    let write = this.lists[list + START];
    for (let read = write, end = this.lists[list + END]; read < end; read += WATCH_WORDS) {
      if (this.clauses.isGarbage(pool[read + 1])) continue;
      pool[write++] = pool[read];
      pool[write++] = pool[read + 1];
    }
    this.lists[list + END] = write;
  }

  /** Makes room for `extra` more watches, moving the list to the pool's end if need be. */
  reserve(literal: i32, extra: i32): void {
    const lists = this.lists;
    const list = listOf(literal);
    const start = lists[list + START];
    const used = lists[list + END] - start;
    const needed = used + extra * WATCH_WORDS;
    if (start + needed <= lists[list + LIMIT]) return;

    // A list that moves at least doubles, which bounds the space that its old copies waste.
    const doubled = 2 * (lists[list + LIMIT] - start);
    const moved = this.poolEnd;
    this.poolEnd += larger(needed, doubled);
    if (this.poolEnd > this.pool.length) this.pool = grownInts(this.pool, this.poolEnd);
    const pool = this.pool;
    for (let offset = 0; offset < used; offset++) pool[moved + offset] = pool[start + offset];
    lists[list + START] = moved;
    lists[list + BINARIES_END] += moved - start;
    lists[list + END] = moved + used;
    lists[list + LIMIT] = this.poolEnd;
    if (ASSERTING) invariant(lists[list + BINARIES_END] <= moved + used, "binaries lie within their list");
  }
}
