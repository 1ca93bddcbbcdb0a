// The sparse phase of structured Gaussian elimination, on one connected system of XORs at a time. A variable that
// occurs in only one remaining row can be the pivot of that row without any fill-in, so the row is peeled off. When
// there is no such variable, some row is deferred to the dense phase, and peeling goes on. Tseitin formulas and
// parity chains defer one row, and most circuits none.
//
// Invariant: a pivot occurs in no row that is peeled later, so the peeled rows form a triangular matrix.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../../wasm/target.js";
import { variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { ConstraintList } from "../sums/constraint-list.js";

enum Row {
  Unseen,
  Remaining,
  Removed,
}

export class SparseElimination {
  /** The system's variables. */
  readonly variables: IntStack = new IntStack();
  /** The peeled rows in order, and the pivot of each. */
  readonly rows: IntStack = new IntStack();
  readonly pivots: IntStack = new IntStack();
  /** The rows that are left to the dense phase. */
  readonly deferredRows: IntStack = new IntStack();
  /** How many literals the system has. */
  size: i32 = 0;
  /** From a variable to its rows. */
  private readonly occurrences: MultiMap = new MultiMap();
  private readonly states: IntStack = new IntStack();
  /** By variable: in how many remaining rows it occurs. */
  private counts: Ints = newInts(0);
  /** The system's rows, in breadth-first order. The first `visited` of them have had their variables counted. */
  private readonly members: IntStack = new IntStack();
  private visited: i32 = 0;
  /** Work lists of the variables whose count has reached 1, and 2. A count may have dropped further since. */
  private readonly singles: IntStack = new IntStack();
  private readonly doubles: IntStack = new IntStack();
  private nextSeed: i32 = 0;

  constructor(
    private readonly xors: ConstraintList,
    private readonly variableCount: i32,
    private readonly budget: Budget,
  ) {}

  /** Adds one more row to the occurrence lists. It must be called until it returns false, before anything else. */
  indexNextRow(): boolean {
    const row = this.states.size;
    if (row === this.xors.count) return false;
    this.counts = fittedInts(this.counts, this.variableCount);
    this.states.push(Row.Unseen);
    for (let index = 0; index < this.xors.size(row); index++)
      this.occurrences.add(variableOf(this.xors.literal(row, index)), row);
    this.budget.chargeWords(4 * this.xors.size(row));
    return true;
  }

  /** Turns to the next system, if there is one. */
  beginNext(): boolean {
    if (ASSERTING)
      invariant(
        this.states.size === this.xors.count && this.members.size === 0,
        "all rows are indexed, and the last system is finished",
      );
    while (this.nextSeed < this.xors.count && this.states.get(this.nextSeed) !== Row.Unseen) this.nextSeed++;
    if (this.nextSeed === this.xors.count) return false;
    this.variables.clear();
    this.rows.clear();
    this.pivots.clear();
    this.deferredRows.clear();
    this.singles.clear();
    this.doubles.clear();
    this.size = 0;
    this.visited = 0;
    this.admit(this.nextSeed);
    return true;
  }

  /** Returns whether there is more to do for this system. */
  step(): boolean {
    if (this.visited < this.members.size) this.visit(this.members.get(this.visited++));
    else if (this.singles.size > 0) this.peel(this.singles.pop());
    else if (this.doubles.size > 0) {
      // Deferring one of a variable's last two rows lets the other be peeled.
      const variable = this.doubles.pop();
      if (this.counts[variable] === 2) this.defer(this.remainingRow(variable));
    } else if (this.members.size > 0) this.defer(this.members.pop());
    if (ASSERTING)
      invariant(
        this.members.size > 0 || this.rows.size + this.deferredRows.size === this.visited,
        "each row is either peeled or deferred",
      );
    return this.members.size > 0;
  }

  private admit(row: i32): void {
    this.states.set(row, Row.Remaining);
    this.members.push(row);
    this.size += this.xors.size(row);
  }

  private visit(row: i32): void {
    const occurrences = this.occurrences;
    for (let index = 0; index < this.xors.size(row); index++) {
      const variable = variableOf(this.xors.literal(row, index));
      if (this.counts[variable] > 0) continue;
      this.variables.push(variable);
      for (let entry = occurrences.first(variable); entry !== NO_ENTRY; entry = occurrences.next(entry)) {
        this.counts[variable]++;
        if (this.states.get(occurrences.value(entry)) === Row.Unseen) this.admit(occurrences.value(entry));
      }
      this.budget.chargeWords(4 * this.counts[variable]);
      this.noteCount(variable);
    }
  }

  private noteCount(variable: i32): void {
    if (this.counts[variable] === 1) this.singles.push(variable);
    if (this.counts[variable] === 2) this.doubles.push(variable);
  }

  private peel(variable: i32): void {
    if (this.counts[variable] === 0) return;
    if (ASSERTING) invariant(this.counts[variable] === 1, "a pivot occurs in one remaining row");
    const row = this.remainingRow(variable);
    this.rows.push(row);
    this.pivots.push(variable);
    this.remove(row);
  }

  private defer(row: i32): void {
    if (this.states.get(row) === Row.Removed) return;
    this.deferredRows.push(row);
    this.remove(row);
  }

  private remainingRow(variable: i32): i32 {
    let entry = this.occurrences.first(variable);
    while (this.states.get(this.occurrences.value(entry)) === Row.Removed)
      entry = this.occurrences.next(entry);
    return this.occurrences.value(entry);
  }

  private remove(row: i32): void {
    if (ASSERTING) invariant(this.states.get(row) === Row.Remaining, "a row is removed once");
    this.states.set(row, Row.Removed);
    for (let index = 0; index < this.xors.size(row); index++) {
      const variable = variableOf(this.xors.literal(row, index));
      if (ASSERTING) invariant(this.counts[variable] > 0, "the counts include every remaining row");
      this.counts[variable]--;
      this.noteCount(variable);
    }
    this.budget.chargeWords(8 + 2 * this.xors.size(row));
  }
}
