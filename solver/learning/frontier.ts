// The slice B while Algorithms 3 and 4 of Fleury and Biere resolve it: a set of variables of one
// level, taken out last assigned first. The next one is found by walking down the trail, or in
// a radix heap, which does not have to pass the out-of-order literals of other levels.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, larger, newBytes } from "../../wasm/target.js";
import { variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import { RadixHeap } from "./radix-heap.js";
import type { Slices } from "./slices.js";

export class Frontier implements PerVariable {
  /** The variables that are in the frontier, or have been. */
  readonly reached: IntStack = new IntStack();
  private isReached: Bytes = newBytes(0);
  private taken: i32 = 0;
  /** No variable still in the frontier lies above this position. */
  private top: i32 = 0;
  /** The distances from `top` of the first `queued` reached variables, except those already taken. */
  private readonly heap: RadixHeap = new RadixHeap();
  private queued: i32 = 0;

  constructor(
    private readonly trail: Trail,
    private readonly slices: Slices,
    private readonly usesHeap: boolean,
    private readonly statistics: Statistics,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.isReached = fittedBytes(this.isReached, variables);
  }

  isEmpty(): boolean {
    return this.taken === this.reached.size;
  }

  /** Starts over with the slice of this level. */
  open(level: i32): void {
    while (this.reached.size > 0) this.isReached[this.reached.pop()] = 0;
    if (this.usesHeap) this.heap.clear();
    this.taken = 0;
    this.queued = 0;
    this.top = 0;
    for (let index = 0; index < this.slices.size(level); index++) {
      this.addInitial(variableOf(this.slices.literal(level, index)));
    }
  }

  /** Adds a variable of the slice as it stands before the first resolution. */
  addInitial(variable: i32): void {
    this.top = larger(this.top, this.trail.position(variable));
    this.reach(variable);
  }

  /** Adds a variable of the last taken one's reason, unless it was reached before. */
  // @inline
  reach(variable: i32): void {
    if (ASSERTING)
      invariant(
        this.isReached[variable] !== 0 || this.trail.position(variable) <= this.top,
        "a reason precedes what it implies",
      );
    this.reached.pushUnless(variable, this.isReached[variable]);
    this.isReached[variable] = 1;
  }

  /** Removes the last assigned variable, and returns its true literal. */
  // @inline
  takeLast(): i32 {
    if (ASSERTING) invariant(!this.isEmpty(), "nothing is taken from an empty frontier");
    const literals = this.trail.literals;
    this.taken++;
    if (this.usesHeap) return literals[this.popPosition()];
    let position = this.top;
    while (this.isReached[variableOf(literals[position])] === 0) position--;
    this.top = position - 1;
    return literals[position];
  }

  private popPosition(): i32 {
    while (this.queued < this.reached.size) {
      this.heap.push(this.top - this.trail.position(this.reached.get(this.queued++)));
    }
    this.statistics.radixHeapPops++;
    return this.top - this.heap.pop();
  }
}
