// The variable order of focused mode: a move-to-front queue (VMTF).
// Stamps rise toward the front, and every variable in front of `cursor` is assigned.

import type { IntStack } from "../../wasm/int-stack.js";
import { Sorter } from "../../wasm/sorter.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../wasm/target.js";
import type { PerVariable, Trail } from "../state/trail.js";

const NONE = -1;
const MAX_STAMP = 0x7fffffff;

export class VmtfQueue implements PerVariable {
  private behind: Ints = newInts(0);
  private ahead: Ints = newInts(0);
  private stamps: Ints = newInts(0);
  private back: i32 = NONE;
  private front: i32 = NONE;
  private cursor: i32 = NONE;
  private latestStamp: i32 = 0;
  private readonly sorter: Sorter = new Sorter();

  constructor(private readonly trail: Trail) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.behind = fittedInts(this.behind, variables);
    this.ahead = fittedInts(this.ahead, variables);
    this.stamps = fittedInts(this.stamps, variables);
  }

  clear(): void {
    this.back = NONE;
    this.front = NONE;
    this.latestStamp = 0;
  }

  stamp(variable: i32): i32 {
    return this.stamps[variable];
  }

  /** The unassigned variable nearest the front. There must be one. */
  best(): i32 {
    let variable = this.cursor;
    if (ASSERTING) invariant(this.isAssignedAhead(variable), "the cursor has passed no unassigned variable");
    for (; this.trail.isAssigned(variable); variable = this.behind[variable]) {
      if (ASSERTING) invariant(this.behind[variable] !== NONE, "the queue holds an unassigned variable");
      if (ASSERTING) invariant(this.stamp(this.behind[variable]) < this.stamp(variable), "stamps rise");
    }
    this.cursor = variable;
    return variable;
  }

  private isAssignedAhead(variable: i32): boolean {
    return variable === this.front || this.trail.isAssigned(this.ahead[variable]);
  }

  /** To be called for each variable that becomes unassigned. */
  release(variable: i32): void {
    if (this.stamps[variable] > this.stamps[this.cursor]) this.cursor = variable;
  }

  releaseAll(): void {
    this.cursor = this.front;
  }

  /** Moves assigned variables to the front, keeping their order among themselves. */
  bump(variables: IntStack): void {
    if (this.latestStamp > MAX_STAMP - variables.size) this.restamp();
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < variables.size; index++) {
      const variable = variables.get(index);
      if (ASSERTING) invariant(this.trail.isAssigned(variable), "only assigned variables pass the cursor");
      sorter.add(this.stamps[variable], variable);
    }
    sorter.sort();
    for (let rank = 0; rank < sorter.size; rank++) {
      const variable = sorter.item(rank);
      this.unlink(variable);
      this.enqueue(variable);
    }
  }

  /** For a variable that stays assigned for good. It must not be the only one. */
  remove(variable: i32): void {
    if (this.cursor === variable)
      this.cursor = this.behind[variable] === NONE ? this.ahead[variable] : this.behind[variable];
    this.unlink(variable);
  }

  /** Puts the assigned variables behind all others, whose order stays. */
  sinkAssigned(): void {
    if (this.latestStamp > MAX_STAMP - this.trail.variables) this.restamp();
    const lastStamp = this.latestStamp;
    for (let variable = this.back; variable !== NONE && this.stamps[variable] <= lastStamp; ) {
      const next = this.ahead[variable];
      if (!this.trail.isAssigned(variable)) {
        this.unlink(variable);
        this.enqueue(variable);
      }
      variable = next;
    }
    this.releaseAll();
  }

  // @inline
  enqueue(variable: i32): void {
    this.behind[variable] = this.front;
    this.ahead[variable] = NONE;
    if (this.front === NONE) this.back = variable;
    else this.ahead[this.front] = variable;
    this.front = variable;
    this.stamps[variable] = ++this.latestStamp;
  }

  private unlink(variable: i32): void {
    const behind = this.behind[variable];
    const ahead = this.ahead[variable];
    if (ASSERTING) invariant(behind === NONE || this.ahead[behind] === variable, "the queue's links agree");
    if (behind === NONE) this.back = ahead;
    else this.ahead[behind] = ahead;
    if (ahead === NONE) this.front = behind;
    else this.behind[ahead] = behind;
  }

  private restamp(): void {
    this.latestStamp = 0;
    for (let variable = this.back; variable !== NONE; variable = this.ahead[variable]) {
      this.stamps[variable] = ++this.latestStamp;
    }
  }
}
