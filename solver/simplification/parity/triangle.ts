// The sparse half of Gaussian elimination, for one connected system of XORs at a time. It peels off each row that
// has a variable of its own, its pivot, which fills in nothing. When no row has one, it sets a row aside as a
// check. Tseitin formulas and parity chains leave one check, and most circuits none.
//
// Invariant: a pivot occurs in no row that is peeled later.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, newInts } from "../../../wasm/target.js";
import { variableOf } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Constraints } from "../sums/constraints.js";

enum Row {
  Unseen,
  Remaining,
  Removed,
}

export class Triangle {
  /** The system's variables. */
  readonly variables: IntStack = new IntStack();
  /** The peeled rows in order, and the pivot of each. */
  readonly rows: IntStack = new IntStack();
  readonly pivots: IntStack = new IntStack();
  readonly checks: IntStack = new IntStack();
  /** How many literals the system has. */
  size: i32 = 0;
  /** From a variable to its rows. */
  private readonly occurrences: MultiMap = new MultiMap();
  private readonly states: IntStack = new IntStack();
  /** By variable: in how many remaining rows it occurs. */
  private counts: Ints = newInts(0);
  /** The system's rows, of which so many have had their variables visited. */
  private readonly members: IntStack = new IntStack();
  private visited: i32 = 0;
  /** Variables whose count has been 1, and 2. */
  private readonly singles: IntStack = new IntStack();
  private readonly doubles: IntStack = new IntStack();
  private nextSeed: i32 = 0;

  constructor(
    private readonly xors: Constraints,
    private readonly variableCount: i32,
    private readonly budget: Budget,
  ) {}

  /** To be called until it returns false, before anything else. */
  listNextRow(): boolean {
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
    while (this.nextSeed < this.xors.count && this.states.get(this.nextSeed) !== Row.Unseen) this.nextSeed++;
    if (this.nextSeed === this.xors.count) return false;
    this.variables.clear();
    this.rows.clear();
    this.pivots.clear();
    this.checks.clear();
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
      // Setting aside one of a variable's last two rows lets the other be peeled.
      const variable = this.doubles.pop();
      if (this.counts[variable] === 2) this.setAside(this.remainingRow(variable));
    } else if (this.members.size > 0) this.setAside(this.members.pop());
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
    const row = this.remainingRow(variable);
    this.rows.push(row);
    this.pivots.push(variable);
    this.remove(row);
  }

  private setAside(row: i32): void {
    if (this.states.get(row) === Row.Removed) return;
    this.checks.push(row);
    this.remove(row);
  }

  private remainingRow(variable: i32): i32 {
    let entry = this.occurrences.first(variable);
    while (this.states.get(this.occurrences.value(entry)) === Row.Removed)
      entry = this.occurrences.next(entry);
    return this.occurrences.value(entry);
  }

  private remove(row: i32): void {
    this.states.set(row, Row.Removed);
    for (let index = 0; index < this.xors.size(row); index++) {
      const variable = variableOf(this.xors.literal(row, index));
      this.counts[variable]--;
      this.noteCount(variable);
    }
    this.budget.chargeWords(8 + 2 * this.xors.size(row));
  }
}
