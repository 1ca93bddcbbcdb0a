// Unit propagation with two watched literals. This loop is most of the solver's time, so it
// reads the arena and the watch pool through locals instead of their accessors.

import { ASSERTING, invariant, larger } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE, SEARCHED, SIZE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import { BINARIES_END, END, listOf, START, WATCH_WORDS } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

/** A call returns after this many literals, so that a huge formula stays interruptible. */
const LITERALS_PER_CALL = 1 << 14;

/** A tick is about one cache miss. A cache line holds 2^4 words of a watch list. */
const LINE_SHIFT = 4;

export class Propagator {
  /** A long clause to be treated as absent, while vivification tests it. */
  ignored: i32 = NO_CLAUSE;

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
    const conflict = this.propagateUpTo(first + LITERALS_PER_CALL);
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

  private propagateUpTo(lastPosition: i32): i32 {
    const trail = this.trail;
    const values = trail.values;
    const arena = this.clauses.words;
    const lists = this.watches.lists;
    let pool = this.watches.pool;
    let conflict = NO_CLAUSE;
    let ticks = 0;

    while (conflict === NO_CLAUSE && trail.propagated < trail.size && trail.propagated < lastPosition) {
      const falsified = negated(trail.literals[trail.propagated++]);
      const list = listOf(falsified);
      const binariesEnd = lists[list + BINARIES_END];
      const end = lists[list + END];
      let read = lists[list + START];
      ticks += 1 + ((end - read) >> LINE_SHIFT);

      for (; read < binariesEnd; read += WATCH_WORDS) {
        const other = pool[read];
        const value = values[other];
        if (value > 0) continue;
        if (value < 0) {
          conflict = pool[read + 1];
          break;
        }
        trail.assign(other, trail.decisionLevel, pool[read + 1]);
        ticks++;
      }
      if (conflict !== NO_CLAUSE) break;

      let write = read;
      while (read < end) {
        const blocker = pool[read];
        const ref = pool[read + 1];
        read += WATCH_WORDS;
        pool[write] = blocker;
        pool[write + 1] = ref;
        write += WATCH_WORDS;
        if (values[blocker] > 0) continue;

        ticks++;
        if (ASSERTING) invariant(!this.clauses.isGarbage(ref), "deleted clauses are not watched");
        const other = arena[ref + LITERALS] ^ arena[ref + LITERALS + 1] ^ falsified;
        const otherValue = values[other];
        if (otherValue > 0) {
          pool[write - WATCH_WORDS] = other;
          continue;
        }

        // Resuming where the last search ended keeps long clauses from costing quadratic time.
        const clauseEnd = ref + LITERALS + arena[ref + SIZE];
        const resume = ref + arena[ref + SEARCHED];
        let at = resume;
        while (at < clauseEnd && values[arena[at]] < 0) at++;
        if (at === clauseEnd) {
          at = ref + LITERALS + 2;
          while (at < resume && values[arena[at]] < 0) at++;
          if (at === resume) {
            if (ref === this.ignored) continue;
            if (otherValue < 0) {
              conflict = ref;
              break;
            }
            trail.assign(other, trail.decisionLevel, ref);
            ticks++;
            continue;
          }
        }

        const replacement = arena[at];
        arena[ref + SEARCHED] = at - ref;
        arena[ref + LITERALS] = other;
        arena[ref + LITERALS + 1] = replacement;
        arena[at] = falsified;
        write -= WATCH_WORDS;
        this.watches.watch(replacement, other, ref);
        pool = this.watches.pool;
        ticks++;
      }
      while (read < end) pool[write++] = pool[read++];
      lists[list + END] = write;
    }
    this.statistics.ticks += ticks;
    return conflict;
  }
}
