// Unit propagation with two watched literals. This loop is most of the solver's time, so it
// reads the arena and the watch pool through locals instead of their accessors. It mostly waits for
// memory, so it prefetches an implied literal's watches as soon as it assigns the literal.

import {
  ASSERTING,
  invariant,
  larger,
  placeOf,
  prefetch,
  STEP,
  setWordAt,
  stepsBetween,
  wordAt,
} from "../../wasm/target.js";
import type { Statistics } from "../statistics.js";
import type { Clauses } from "./clauses.js";
import { LITERALS, NO_CLAUSE, SEARCHED, SIZE } from "./clauses.js";
import { NO_LITERAL, negated, variableOf } from "./literal.js";
import type { Proof } from "./proof.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { BINARIES_END, END, LIMIT, LINE_SHIFT, listOf, marked, START, WATCH_WORDS } from "./watches.js";

/** A call returns after this many literals, so that a huge formula stays interruptible. */
const LITERALS_PER_CALL = 1 << 14;

export class Propagator {
  /** A long clause to be treated as absent, while vivification tests it. */
  ignored: i32 = NO_CLAUSE;
  /** The false literal whose list holds watches that found their new list full, or NO_LITERAL. */
  private overflowed: i32 = NO_LITERAL;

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
    const mayImplyOutOfOrder = trail.isOutOfOrderPending();
    let conflict = this.propagateUpTo(first + LITERALS_PER_CALL);
    while (this.overflowed !== NO_LITERAL) {
      this.watches.moveMarked(this.overflowed);
      this.overflowed = NO_LITERAL;
      if (conflict === NO_CLAUSE) conflict = this.propagateUpTo(first + LITERALS_PER_CALL);
    }
    this.statistics.propagations += trail.propagated - first;
    if (trail.decisionLevel === 0) {
      for (let at = firstAssigned; at < trail.size; at++) this.proof.deriveUnit(trail.literals[at]);
    } else if (mayImplyOutOfOrder) {
      for (let at = firstAssigned; at < trail.size; at++) this.correctLevel(variableOf(trail.literals[at]));
    }
    if (ASSERTING) invariant(conflict === NO_CLAUSE || this.isFalse(conflict), "a conflict is false");
    return conflict;
  }

  /** Decides the literal and propagates it fully. It bypasses the decider, so no phase is saved. */
  tryDecision(literal: i32): i32 {
    if (ASSERTING) invariant(!this.isDue(), "a trial decision follows full propagation");
    let conflict = NO_CLAUSE;
    this.trail.decide(literal);
    while (conflict === NO_CLAUSE && this.isDue()) conflict = this.propagate();
    return conflict;
  }

  private isFalse(ref: i32): boolean {
    for (let index = 0; index < this.clauses.size(ref); index++)
      if (!this.trail.isFalse(this.clauses.literal(ref, index))) return false;
    return true;
  }

  private isWatched(ref: i32, literal: i32): boolean {
    return this.clauses.literal(ref, 0) === literal || this.clauses.literal(ref, 1) === literal;
  }

  /** `propagateUpTo` assigns on the current level. This lowers that to the highest level in the reason. */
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

  /**
   * Makes no call, so that its locals stay in registers. It therefore cannot enlarge a list: a watch that
   * finds its new list full is marked where it is, and the loop ends after that literal.
   */
  private propagateUpTo(lastPosition: i32): i32 {
    const trail = this.trail;
    const values = trail.values;
    const arena = this.clauses.words;
    const lists = this.watches.lists;
    const pool = this.watches.pool;
    let conflict = NO_CLAUSE;
    let ticks = 0;

    while (conflict === NO_CLAUSE && trail.propagated < trail.size && trail.propagated < lastPosition) {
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
          conflict = wordAt(pool, read, 1);
          break;
        }
        trail.assign(other, trail.decisionLevel, wordAt(pool, read, 1));
        prefetch(pool, lists[listOf(negated(other)) + START]);
        ticks++;
      }
      if (conflict !== NO_CLAUSE) break;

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
        if (ASSERTING) invariant(this.isWatched(ref, falsified), "watched literals come first");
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
            conflict = ref;
            break;
          }
          trail.assign(other, trail.decisionLevel, ref);
          prefetch(pool, lists[listOf(negated(other)) + START]);
          ticks++;
          continue;
        }

        setWordAt(arena, clause, SEARCHED, stepsBetween(clause, at));
        setWordAt(arena, clause, LITERALS, other);
        setWordAt(arena, clause, LITERALS + 1, replacement);
        setWordAt(arena, at, 0, falsified);
        ticks++;
        const target = placeOf(lists, listOf(replacement));
        const free = wordAt(lists, target, END);
        if (free === wordAt(lists, target, LIMIT)) {
          setWordAt(pool, write, -1, marked(ref));
          this.overflowed = falsified;
          lastPosition = 0;
          continue;
        }
        setWordAt(lists, target, END, free + WATCH_WORDS);
        setWordAt(pool, placeOf(pool, free), 0, other);
        setWordAt(pool, placeOf(pool, free), 1, ref);
        write -= WATCH_WORDS * STEP;
      }
      for (; read < end; read += STEP, write += STEP) setWordAt(pool, write, 0, wordAt(pool, read, 0));
      setWordAt(lists, list, END, stepsBetween(placeOf(pool, 0), write));
    }
    this.statistics.ticks += ticks;
    return conflict;
  }
}
