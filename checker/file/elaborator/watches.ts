// Each literal has two watch lists, one for core clauses and one for non-core ones, so that
// propagation can exhaust the core first. A watch is a blocking literal and a ref.
//
// A watch is stale once its clause has left the state that the list is for. So deleting a clause,
// or watching it as core, searches no list: stale watches are dropped when they are next visited.

import type { Ints } from "../../../wasm/target.js";
import {
  ASSERTING,
  fittedInts,
  grownInts,
  invariant,
  larger,
  newInts,
  roomyInts,
} from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE, State } from "./clauses.js";

export const WATCH_WORDS = 2;

// Words of a list's record, each an offset into the pool.
export const START = 0;
export const END = 1;
export const LIMIT = 2;
const RECORD_WORDS = 3;

const MIN_LIST_WORDS = 2 * WATCH_WORDS;

export function listOf(literal: i32, state: State): i32 {
  return ((literal << 1) | state) * RECORD_WORDS;
}

export class Watches {
  lists: Ints = newInts(0);
  pool: Ints;
  listsEnd: i32 = 0;
  private poolEnd: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    expectedClauses: i32,
  ) {
    this.pool = roomyInts(4 * WATCH_WORDS * expectedClauses);
  }

  grow(variables: i32): void {
    this.listsEnd = listOf(2 * variables, State.NonCore);
    this.lists = fittedInts(this.lists, this.listsEnd);
  }

  /** A unit clause is watched too, so that it can be found when its literal needs another reason. */
  attach(ref: i32): void {
    const state = this.clauses.state(ref);
    if (ASSERTING) invariant(state !== State.Garbage, "a deleted clause is not watched");
    const first = this.clauses.literal(ref, 0);
    const second = this.clauses.otherWatch(ref, first);
    this.watch(listOf(first, state), second, ref);
    if (second !== first) this.watch(listOf(second, state), first, ref);
  }

  /** May replace `pool`, but moves no other list. */
  // @inline
  watch(list: i32, blocker: i32, ref: i32): void {
    if (ASSERTING) invariant(list < this.listsEnd, "the lists have grown to hold the literal");
    const lists = this.lists;
    if (lists[list + END] === lists[list + LIMIT]) this.enlarge(list);
    const end = lists[list + END];
    this.pool[end] = blocker;
    this.pool[end + 1] = ref;
    lists[list + END] = end + WATCH_WORDS;
  }

  count(list: i32): i32 {
    return (this.lists[list + END] - this.lists[list + START]) >> 1;
  }

  clause(list: i32, index: i32): i32 {
    return this.pool[this.lists[list + START] + index * WATCH_WORDS + 1];
  }

  /** Removes a watch by moving the last one of the list into its place. */
  drop(list: i32, index: i32): void {
    if (ASSERTING) invariant(index >= 0 && index < this.count(list), "a dropped watch is in its list");
    const at = this.lists[list + START] + index * WATCH_WORDS;
    const last = this.lists[list + END] - WATCH_WORDS;
    this.pool[at] = this.pool[last];
    this.pool[at + 1] = this.pool[last + 1];
    this.lists[list + END] = last;
  }

  /** Lays the lists out afresh, for an arena without garbage. */
  rebuild(): void {
    if (ASSERTING) invariant(this.clauses.garbageWords === 0, "watches are rebuilt only after compaction");
    const clauses = this.clauses;
    this.lists.fill(0, 0, this.listsEnd);
    this.poolEnd = 0;
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) this.expect(ref);
    this.layOut();
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) this.attach(ref);
  }

  /** Asks `layOut` for room for the clause's watches. Until then, a list's limit is the room that it needs. */
  // @inline
  expect(ref: i32): void {
    if (ASSERTING) invariant(this.poolEnd === 0, "watches are expected before any list has a place");
    const state = this.clauses.state(ref);
    const first = this.clauses.literal(ref, 0);
    this.lists[listOf(first, state) + LIMIT] += WATCH_WORDS;
    this.lists[listOf(this.clauses.otherWatch(ref, first), state) + LIMIT] += WATCH_WORDS;
  }

  /** Places the lists in the order of their literals, each with room to spare. */
  layOut(): void {
    for (let list = 0; list < this.listsEnd; list += RECORD_WORDS) {
      const needed = this.lists[list + LIMIT];
      this.place(list, needed + (needed >> 2) * WATCH_WORDS);
    }
  }

  enlarge(list: i32): void {
    const start = this.lists[list + START];
    const used = this.lists[list + END] - start;
    const moved = this.place(list, larger(2 * used, MIN_LIST_WORDS));
    const pool = this.pool;
    for (let offset = 0; offset < used; offset++) pool[moved + offset] = pool[start + offset];
    this.lists[list + END] = moved + used;
  }

  /** Gives the list an empty place at the pool's end, and returns its start. */
  // @inline
  private place(list: i32, words: i32): i32 {
    const start = this.poolEnd;
    this.poolEnd += words;
    if (this.poolEnd > this.pool.length) this.pool = grownInts(this.pool, this.poolEnd);
    this.lists[list + START] = start;
    this.lists[list + END] = start;
    this.lists[list + LIMIT] = this.poolEnd;
    return start;
  }
}
