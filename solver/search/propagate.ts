// Unit propagation with two watched literals. This loop is most of the solver's time, so it
// reads the arena and the watch pool through locals instead of their accessors.

import {
  ASSERTING,
  invariant,
  larger,
  placeOf,
  STEP,
  setWordAt,
  stepsBetween,
  wordAt,
} from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE, SEARCHED, SIZE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import { BINARIES_END, END, LIMIT, listOf, START, WATCH_WORDS } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

/** A call returns after this many literals, so that a huge formula stays interruptible. */
const LITERALS_PER_CALL = 1 << 14;

/** A tick is about one cache miss. A cache line holds 2^4 words of a watch list. */
const LINE_SHIFT = 4;

const NEEDS_ROOM = -1;

export class Propagator {
  /** A long clause to be treated as absent, while vivification tests it. */
  ignored: i32 = NO_CLAUSE;
  private crowded: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly statistics: Statistics,
  ) {}

  isDue(): boolean {
    return this.trail.propagated < this.trail.size;
  }

  /** Returns a falsified clause or NO_CLAUSE. Without a conflict, it may still be due. */
  propagate(): i32 {
    const trail = this.trail;
    const firstAssigned = trail.size;
    const first = trail.propagated;
    const mayImplyLate = trail.isLatePending();
    let conflict = NEEDS_ROOM;
    while (conflict === NEEDS_ROOM) {
      conflict = this.propagateUpTo(first + LITERALS_PER_CALL);
      if (conflict === NEEDS_ROOM) this.makeRoom();
    }
    this.statistics.propagations += trail.propagated - first;
    if (trail.decisionLevel === 0) {
      for (let at = firstAssigned; at < trail.size; at++) this.proof.deriveUnit(trail.literals[at]);
    } else if (mayImplyLate) {
      for (let at = firstAssigned; at < trail.size; at++) this.correctLevel(variableOf(trail.literals[at]));
    }
    return conflict;
  }

  /** Decides the literal behind the decider's back, so that it leaves no phase, and propagates it fully. */
  tryDecision(literal: i32): i32 {
    let conflict = NO_CLAUSE;
    this.trail.decide(literal);
    while (conflict === NO_CLAUSE && this.isDue()) conflict = this.propagate();
    return conflict;
  }

  /** The literal under way is propagated again, which finds nothing new in the part that was done. */
  private makeRoom(): void {
    this.watches.reserve(this.crowded, this.watches.count(this.crowded) + 2);
    this.trail.propagated--;
  }

  /** The loop below never reads a level, so it assigns on the current one and leaves the rest to this. */
  private correctLevel(variable: i32): void {
    const trail = this.trail;
    const reason = trail.reason(variable);
    let level = 0;
    for (let index = 0; index < this.clauses.size(reason) && level < trail.decisionLevel; index++) {
      const antecedent = variableOf(this.clauses.literal(reason, index));
      if (antecedent !== variable) level = larger(level, trail.level(antecedent));
    }
    if (ASSERTING) invariant(level > 0, "the root was fully propagated before the first decision");
    trail.setLevel(variable, level);
  }

  /** Makes no call, so that its locals stay in registers: it stops at a watch list that is `crowded`. */
  private propagateUpTo(lastPosition: i32): i32 {
    const trail = this.trail;
    const values = trail.values;
    const arena = this.clauses.words;
    const lists = this.watches.lists;
    const pool = this.watches.pool;
    let stop = NO_CLAUSE;
    let ticks = 0;

    while (stop === NO_CLAUSE && trail.propagated < trail.size && trail.propagated < lastPosition) {
      const falsified = negated(trail.literals[trail.propagated++]);
      const list = placeOf(lists, listOf(falsified));
      const binariesEnd = placeOf(pool, wordAt(lists, list, BINARIES_END));
      const end = placeOf(pool, wordAt(lists, list, END));
      let read = placeOf(pool, wordAt(lists, list, START));
      ticks += 1 + (stepsBetween(read, end) >> LINE_SHIFT);

      for (; read < binariesEnd; read += WATCH_WORDS * STEP) {
        const other = wordAt(pool, read, 0);
        const value = values[other];
        if (value > 0) continue;
        if (value < 0) {
          stop = wordAt(pool, read, 1);
          break;
        }
        trail.assign(other, trail.decisionLevel, wordAt(pool, read, 1));
        ticks++;
      }
      if (stop !== NO_CLAUSE) break;

      let write = read;
      while (read < end) {
        const blocker = wordAt(pool, read, 0);
        const ref = wordAt(pool, read, 1);
        read += WATCH_WORDS * STEP;
        setWordAt(pool, write, 0, blocker);
        setWordAt(pool, write, 1, ref);
        write += WATCH_WORDS * STEP;
        if (values[blocker] > 0) continue;

        ticks++;
        if (ASSERTING) invariant(!this.clauses.isGarbage(ref), "deleted clauses are not watched");
        const clause = placeOf(arena, ref);
        const other = wordAt(arena, clause, LITERALS) ^ wordAt(arena, clause, LITERALS + 1) ^ falsified;
        const otherValue = values[other];
        if (otherValue > 0) {
          setWordAt(pool, write, -WATCH_WORDS, other);
          continue;
        }

        // Resuming where the last search ended keeps long clauses from costing quadratic time.
        const clauseEnd = clause + (LITERALS + wordAt(arena, clause, SIZE)) * STEP;
        const resume = clause + wordAt(arena, clause, SEARCHED) * STEP;
        let at = resume;
        while (values[wordAt(arena, at, 0)] < 0) {
          at += STEP;
          at = at === clauseEnd ? clause + (LITERALS + 2) * STEP : at;
          if (at === resume) break;
        }
        const replacement = wordAt(arena, at, 0);
        if (values[replacement] < 0) {
          if (ref === this.ignored) continue;
          if (otherValue < 0) {
            stop = ref;
            break;
          }
          trail.assign(other, trail.decisionLevel, ref);
          ticks++;
          continue;
        }

        const target = placeOf(lists, listOf(replacement));
        const free = wordAt(lists, target, END);
        if (free === wordAt(lists, target, LIMIT)) {
          this.crowded = replacement;
          stop = NEEDS_ROOM;
          break;
        }
        setWordAt(lists, target, END, free + WATCH_WORDS);
        setWordAt(pool, placeOf(pool, free), 0, other);
        setWordAt(pool, placeOf(pool, free), 1, ref);
        setWordAt(arena, clause, SEARCHED, stepsBetween(clause, at));
        setWordAt(arena, clause, LITERALS, other);
        setWordAt(arena, clause, LITERALS + 1, replacement);
        setWordAt(arena, at, 0, falsified);
        write -= WATCH_WORDS * STEP;
        ticks++;
      }
      for (; read < end; read += STEP, write += STEP) setWordAt(pool, write, 0, wordAt(pool, read, 0));
      setWordAt(lists, list, END, stepsBetween(placeOf(pool, 0), write));
    }
    this.statistics.ticks += ticks;
    return stop;
  }
}
