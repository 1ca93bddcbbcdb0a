// For each literal, all of the formula's clauses that hold it. The lists borrow the watch pool, so
// nothing can propagate from `begin` to `end`. A list may still hold clauses that have been removed.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { fittedInts, newInts, toFloat } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import { variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";

/** What stands beside each clause in a list. */
export enum Tag {
  /** A bit for each of its variables, by which most tests for a subset fail without reading the clause. */
  Signature,
  /** Its index in `members`. */
  Rank,
}

enum Stage {
  Count,
  Reserve,
  Connect,
  Ready,
}

const ITEMS_PER_STEP = 1024;

export function signatureBit(literal: i32): i32 {
  return 1 << (variableOf(literal) & 31);
}

export class Occurrences implements PerVariable {
  /** The clauses in the order they were connected. */
  readonly members: IntStack = new IntStack();
  /** By literal: the clauses in its list that have not been removed. */
  private counts: Ints = newInts(0);
  private kind: Tag = Tag.Signature;
  private stage: Stage = Stage.Ready;
  private cursor: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly collector: Collector,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.counts = fittedInts(this.counts, 2 * variables);
  }

  /** About what it takes to build the lists, and the watches afterwards. */
  cost(): f64 {
    return toFloat(this.clauses.end) + 4 * toFloat(this.trail.variables);
  }

  /** To be followed by `build` until `isReady`. */
  begin(kind: Tag): void {
    this.collector.suspend();
    this.watches.clear();
    this.counts.fill(0);
    this.kind = kind;
    this.enter(Stage.Count, FIRST_CLAUSE);
  }

  isReady(): boolean {
    return this.stage === Stage.Ready;
  }

  build(): void {
    for (let item = 0; item < ITEMS_PER_STEP && !this.isReady(); item++) {
      this.statistics.ticks += 2;
      if (this.stage === Stage.Reserve) this.reserveNext();
      else this.visitNext();
    }
  }

  end(): void {
    this.members.clear();
    this.watches.clear();
    this.collector.begin(FIRST_CLAUSE);
  }

  count(literal: i32): i32 {
    return this.counts[literal];
  }

  /** Of the list, removed clauses included. */
  length(literal: i32): i32 {
    return this.watches.count(literal);
  }

  clause(literal: i32, index: i32): i32 {
    return this.watches.clause(literal, index);
  }

  tag(literal: i32, index: i32): i32 {
    return this.watches.blocker(literal, index);
  }

  signature(ref: i32): i32 {
    let signature = 0;
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      signature |= signatureBit(this.clauses.literal(ref, index));
    }
    return signature;
  }

  /** Takes a new clause, or NO_CLAUSE to no effect. */
  add(ref: i32): void {
    if (ref === NO_CLAUSE) return;
    this.tally(ref, 1);
    this.connect(ref);
  }

  /** The caller makes it garbage. */
  remove(ref: i32): void {
    this.tally(ref, -1);
  }

  /** Drops the removed clauses from the list. */
  flush(literal: i32): void {
    if (this.length(literal) === this.count(literal)) return;
    this.statistics.ticks += this.length(literal);
    this.watches.dropGarbage(literal);
  }

  private enter(stage: Stage, cursor: i32): void {
    this.stage = stage;
    this.cursor = cursor;
  }

  private visitNext(): void {
    const clauses = this.clauses;
    const ref = this.cursor;
    if (ref === clauses.end) {
      this.enter(this.stage === Stage.Count ? Stage.Reserve : Stage.Ready, 0);
      return;
    }
    this.cursor = clauses.next(ref);
    if (clauses.isGarbage(ref) || clauses.isLearned(ref)) return;
    if (this.stage === Stage.Count) this.tally(ref, 1);
    else this.connect(ref);
  }

  private reserveNext(): void {
    const literal = this.cursor++;
    if (literal === 2 * this.trail.variables) this.enter(Stage.Connect, FIRST_CLAUSE);
    else this.watches.reserve(literal, this.counts[literal]);
  }

  private tally(ref: i32, change: i32): void {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      this.counts[this.clauses.literal(ref, index)] += change;
    }
  }

  private connect(ref: i32): void {
    const tag = this.kind === Tag.Rank ? this.members.size : this.signature(ref);
    this.members.push(ref);
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      this.watches.watch(this.clauses.literal(ref, index), tag, ref);
    }
  }
}
