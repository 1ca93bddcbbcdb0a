// Compacts the arena from its first garbage clause on, and rebuilds the watches of that part.
//
// It works in bounded steps, so that a huge formula stays interruptible. Until it is done,
// watches and refs are inconsistent, and nothing else may run.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, smaller } from "../../wasm/target.js";
import type { Statistics } from "../statistics.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE } from "./clauses.js";
import { variableOf } from "./literal.js";
import { Rebuilder } from "./rebuild.js";
import type { PerVariable, Trail } from "./trail.js";
import type { Watches } from "./watches.js";
import { LINE_SHIFT, WATCH_WORDS } from "./watches.js";

enum Stage {
  Idle,
  Survey,
  Unwatch,
  Slide,
  /** All watches at once, in place of the three stages above. */
  Rebuild,
}

const TICKS_PER_STEP: f64 = 2048;

export class Collector implements PerVariable {
  /** While this holds, the watches are out of date and nothing may propagate. */
  isSuspended: boolean = false;
  /** How many have begun. Each may move clauses. */
  collections: i32 = 0;
  private stage: Stage = Stage.Idle;
  private readonly rebuilder: Rebuilder;
  private start: i32 = 0;
  /** The next clause, or while unwatching, the next affected literal. */
  private cursor: i32 = 0;
  private compactEnd: i32 = 0;
  /** The literals that watch a clause of the collected part. */
  private readonly affected: IntStack = new IntStack();
  /** By literal: 0 if unaffected, otherwise 1 plus the number of watches it will get back. */
  private demand: Ints = newInts(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly statistics: Statistics,
  ) {
    this.rebuilder = new Rebuilder(clauses, watches, trail, statistics);
    trail.track(this);
  }

  grow(variables: i32): void {
    this.demand = fittedInts(this.demand, 2 * variables);
  }

  isRunning(): boolean {
    return this.stage !== Stage.Idle;
  }

  /** Lets a pass add and delete clauses without updating their watches, until `resume` or `begin`. */
  suspend(): void {
    if (ASSERTING) invariant(!this.isRunning(), "no pass begins during a collection");
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "watches are suspended at the root");
    this.isSuspended = true;
    this.start = this.clauses.end;
  }

  resume(): void {
    if (ASSERTING) invariant(this.isSuspended, "only a suspended collector resumes");
    const start = smaller(this.start, this.clauses.firstGarbage);
    if (start < this.clauses.end >> 1) this.rebuild();
    else this.begin(start);
  }

  /** At the root: collects the whole arena, whatever state the watches are in. */
  rebuild(): void {
    this.begin(FIRST_CLAUSE);
    this.stage = Stage.Rebuild;
    this.rebuilder.begin();
  }

  begin(start: i32): void {
    if (ASSERTING) invariant(!this.isRunning(), "collections do not overlap");
    if (ASSERTING) invariant(start <= this.clauses.firstGarbage, "no garbage escapes a collection");
    this.isSuspended = false;
    this.start = start;
    this.collections++;
    this.compactEnd = start;
    this.enter(Stage.Survey, start);
  }

  step(): void {
    if (this.stage === Stage.Rebuild) {
      if (!this.rebuilder.step()) this.stage = Stage.Idle;
      return;
    }
    const lastTick = this.statistics.ticks + TICKS_PER_STEP;
    while (this.statistics.ticks < lastTick && this.isRunning()) {
      this.statistics.ticks += 2;
      if (this.stage === Stage.Survey) this.surveyNext();
      else if (this.stage === Stage.Unwatch) this.unwatchNext();
      else this.slideNext();
    }
  }

  private enter(stage: Stage, cursor: i32): void {
    this.stage = stage;
    this.cursor = cursor;
  }

  private surveyNext(): void {
    const clauses = this.clauses;
    const ref = this.cursor;
    if (ref === clauses.end) {
      this.enter(Stage.Unwatch, 0);
      return;
    }
    if (ASSERTING) invariant(ref < clauses.end, "a collection starts at a clause boundary");
    for (let index = 0; index < 2; index++) {
      const literal = clauses.literal(ref, index);
      if (this.demand[literal] === 0) {
        this.demand[literal] = 1;
        this.affected.push(literal);
      }
      if (!clauses.isGarbage(ref)) this.demand[literal]++;
    }
    this.cursor = clauses.next(ref);
  }

  private unwatchNext(): void {
    if (this.cursor === this.affected.size) {
      this.affected.clear();
      this.enter(Stage.Slide, this.start);
      return;
    }
    const literal = this.affected.get(this.cursor++);
    this.statistics.ticks += (WATCH_WORDS * this.watches.count(literal)) >> LINE_SHIFT;
    this.watches.dropFrom(literal, this.start);
    this.watches.reserve(literal, this.demand[literal] - 1);
    this.demand[literal] = 0;
  }

  private slideNext(): void {
    const clauses = this.clauses;
    const from = this.cursor;
    const to = this.compactEnd;
    if (from === clauses.end) {
      clauses.truncate(to);
      clauses.firstGarbage = to;
      this.stage = Stage.Idle;
      return;
    }
    this.cursor = clauses.next(from);
    if (clauses.isGarbage(from)) return;
    if (to !== from) clauses.move(from, to);
    for (let index = 0; index < 2; index++) {
      const literal = clauses.literal(to, index);
      if (this.trail.implies(from, literal)) this.trail.setReason(variableOf(literal), to);
    }
    this.watches.attach(to);
    this.compactEnd = clauses.next(to);
  }
}
