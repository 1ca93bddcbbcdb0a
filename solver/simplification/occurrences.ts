// For each literal, all of the formula's clauses that hold it. The lists borrow the watch pool, so
// nothing can propagate from `begin` to `end`. A list may still hold clauses that have been removed.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, toFloat } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import { negated, positive, variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";
import { checkOccurrences } from "./occurrences-check.js";

/** What a list stores beside each clause, where a watch has its blocking literal. */
export enum Tag {
  /** A bit for each of the clause's variables. Most subset tests fail on it without reading the clause. */
  Signature,
  /** The clause's index in `members`. */
  Rank,
}

enum Stage {
  Count,
  Reserve,
  Connect,
  Ready,
}

const ITEMS_PER_STEP = 1024;
/** This is 256 MiB. It leaves a circuit of 20 million clauses within WebAssembly's memory. */
const MAX_GROWTH_WORDS = 1 << 26;

export function signatureBit(literal: i32): i32 {
  return 1 << (variableOf(literal) & 31);
}

export class Occurrences implements PerVariable {
  /** The clauses in the order they were connected. */
  readonly members: IntStack = new IntStack();
  /** By literal: how many clauses in its list have not been removed. */
  private counts: Ints = newInts(0);
  /** Under assertions: how many irredundant clauses the pass has deliberately not listed. */
  unlisted: i32 = 0;
  private kind: Tag = Tag.Signature;
  private stage: Stage = Stage.Ready;
  private cursor: i32 = 0;
  /** The pool's extent when the lists were built. */
  private builtExtent: i32 = 0;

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

  /** Roughly the ticks that it takes to build the lists, and to rebuild the watches afterwards. */
  cost(): f64 {
    return toFloat(this.clauses.end) + 4 * toFloat(this.trail.variables);
  }

  /** To be followed by `build` until `isReady`. */
  begin(kind: Tag): void {
    if (ASSERTING)
      invariant(!this.collector.isSuspended && this.members.size === 0, "the last pass has ended");
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "the watches are given up only at the root");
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

  /** Only `end` frees what moved lists and removed clauses leave behind. So a pass that adds many must end by now. */
  isOvergrown(): boolean {
    return this.watches.extent() - this.builtExtent > MAX_GROWTH_WORDS;
  }

  end(): void {
    if (ASSERTING) checkOccurrences(this, this.clauses, this.trail, this.kind === Tag.Rank);
    this.unlisted = 0;
    this.members.clear();
    this.collector.rebuild();
  }

  count(literal: i32): i32 {
    return this.counts[literal];
  }

  /** How many clauses hold the variable, in either sign. */
  frequency(variable: i32): i32 {
    return this.counts[positive(variable)] + this.counts[negated(positive(variable))];
  }

  /** The length of the literal's list. Unlike `count`, it includes removed clauses. */
  length(literal: i32): i32 {
    return this.watches.count(literal);
  }

  clause(literal: i32, index: i32): i32 {
    if (ASSERTING) invariant(index < this.length(literal), "an index is within its occurrence list");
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

  /** Lists a new irredundant clause. NO_CLAUSE is ignored. */
  add(ref: i32): void {
    if (ref === NO_CLAUSE) return;
    if (ASSERTING)
      invariant(this.isReady() && !this.clauses.isLearned(ref), "only irredundant clauses join the lists");
    this.tally(ref, 1);
    this.connect(ref);
  }

  /** Stops counting a clause, which the caller then marks as garbage. It stays in the lists until `flush`. */
  remove(ref: i32): void {
    if (ASSERTING)
      invariant(!this.clauses.isGarbage(ref) && !this.clauses.isLearned(ref), "a removed clause was listed");
    this.tally(ref, -1);
  }

  /** Drops the removed clauses from the list. */
  flush(literal: i32): void {
    if (this.length(literal) === this.count(literal)) return;
    this.statistics.ticks += this.length(literal);
    this.watches.dropGarbage(literal);
    if (ASSERTING)
      invariant(this.length(literal) === this.count(literal), "exactly the removed clauses are garbage");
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
    if (literal < 2 * this.trail.variables) this.watches.reserve(literal, this.counts[literal]);
    else {
      this.builtExtent = this.watches.extent();
      this.enter(Stage.Connect, FIRST_CLAUSE);
    }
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
      const literal = this.clauses.literal(ref, index);
      if (ASSERTING) invariant(!this.trail.isAssigned(variableOf(literal)), "no assigned literal is listed");
      this.watches.watch(literal, tag, ref);
    }
  }
}
