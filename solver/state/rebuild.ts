// Compacts the whole arena and builds all watch lists anew, back to back. That takes two passes over the clauses, and no
// list moves in it. It serves the newly loaded formula, and each pass that has touched most of the clauses.
//
// It runs at the root, where no clause is a reason.

import { ASSERTING, invariant, smaller } from "../../wasm/target.js";
import type { Statistics } from "../statistics.js";
import type { Clauses } from "./clauses.js";
import { FIRST_CLAUSE } from "./clauses.js";
import type { Trail } from "./trail.js";
import type { Watches } from "./watches.js";

enum Stage {
  Count,
  Place,
  Fill,
}

const ITEMS_PER_STEP = 2048;

export class Rebuilder {
  private stage: Stage = Stage.Count;
  /** The next clause, or the next literal whose list is to be placed. */
  private cursor: i32 = 0;
  private compactEnd: i32 = 0;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly statistics: Statistics,
  ) {}

  begin(): void {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "all watches are rebuilt only at the root");
    this.watches.clear();
    this.compactEnd = FIRST_CLAUSE;
    this.enter(Stage.Count, FIRST_CLAUSE);
  }

  /** Returns whether there is more. */
  step(): boolean {
    if (this.stage === Stage.Count) this.countSome();
    else if (this.stage === Stage.Place) this.placeSome();
    else return this.fillSome();
    return true;
  }

  private enter(stage: Stage, cursor: i32): void {
    this.stage = stage;
    this.cursor = cursor;
  }

  private countSome(): void {
    const clauses = this.clauses;
    let to = this.compactEnd;
    let from = this.cursor;
    let count = 0;
    for (; count < ITEMS_PER_STEP && from < clauses.end; count++) {
      const next = clauses.next(from);
      if (!clauses.isGarbage(from)) {
        if (to !== from) clauses.move(from, to);
        this.watches.expect(to);
        to += next - from;
      }
      from = next;
    }
    this.statistics.ticks += 1 + count;
    this.compactEnd = to;
    this.cursor = from;
    if (from < clauses.end) return;
    clauses.truncate(to);
    clauses.firstGarbage = to;
    this.enter(Stage.Place, 0);
  }

  private placeSome(): void {
    const end = smaller(this.cursor + 4 * ITEMS_PER_STEP, 2 * this.trail.variables);
    for (let literal = this.cursor; literal < end; literal++) this.watches.place(literal);
    this.statistics.ticks += 1 + ((end - this.cursor) >> 2);
    this.cursor = end;
    if (end === 2 * this.trail.variables) this.enter(Stage.Fill, FIRST_CLAUSE);
  }

  private fillSome(): boolean {
    const clauses = this.clauses;
    let ref = this.cursor;
    let count = 0;
    for (; count < ITEMS_PER_STEP && ref < clauses.end; count++) {
      this.watches.attachExpected(ref);
      ref = clauses.next(ref);
    }
    this.statistics.ticks += 1 + count;
    this.cursor = ref;
    return ref < clauses.end;
  }
}
