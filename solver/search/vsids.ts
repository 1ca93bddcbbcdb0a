// The variable order of stable mode: exponentially decaying scores (EVSIDS) in a binary heap.
// While that mode is on, the heap holds every unassigned variable, and some assigned ones.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Floats, Ints } from "../../wasm/target.js";
import { ASSERTING, fittedFloats, fittedInts, invariant, newFloats, newInts } from "../../wasm/target.js";
import type { PerVariable, Trail } from "../state/trail.js";

const DECAY: f64 = 0.95;
const MAX_INCREMENT: f64 = 1e150;

/** Slots count from 1, so that 0 can mean "not in the heap". */
const ABSENT = 0;
const TOP = 1;

export class VsidsHeap implements PerVariable {
  private scores: Floats = newFloats(0);
  private heap: Ints = newInts(0);
  private slots: Ints = newInts(0);
  private size: i32 = 0;
  /** Growing the increment decays all earlier bumps at once. */
  private increment: f64 = 1;

  constructor(private readonly trail: Trail) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.scores = fittedFloats(this.scores, variables);
    this.heap = fittedInts(this.heap, variables + 1);
    this.slots = fittedInts(this.slots, variables);
  }

  score(variable: i32): f64 {
    return this.scores[variable];
  }

  /** The score must be below 1, the size of the first bump. The variable must not be in the heap yet. */
  initialize(variable: i32, score: f64): void {
    if (ASSERTING) invariant(this.slots[variable] === ABSENT, "a first score is set outside the heap");
    this.scores[variable] = score;
  }

  /** The unassigned variable with the highest score. There must be one. */
  best(): i32 {
    while (this.trail.isAssigned(this.heap[TOP])) this.removeTop();
    return this.heap[TOP];
  }

  /** To be called for each variable that becomes unassigned. */
  // @inline
  release(variable: i32): void {
    if (this.slots[variable] === ABSENT) this.siftUp(variable, ++this.size);
  }

  releaseAll(): void {
    for (let variable = this.trail.variables - 1; variable >= 0; variable--)
      if (!this.trail.isAssigned(variable)) this.release(variable);
  }

  bump(variables: IntStack): void {
    for (let index = 0; index < variables.size; index++) {
      const variable = variables.get(index);
      this.scores[variable] += this.increment;
      if (this.slots[variable] !== ABSENT) this.siftUp(variable, this.slots[variable]);
    }
    this.increment /= DECAY;
    if (this.increment > MAX_INCREMENT) this.rescale();
  }

  private rescale(): void {
    for (let variable = 0; variable < this.trail.variables; variable++) {
      this.scores[variable] /= this.increment;
    }
    this.increment = 1;
  }

  private siftUp(variable: i32, from: i32): void {
    const heap = this.heap;
    const scores = this.scores;
    const slots = this.slots;
    const score = scores[variable];
    let slot = from;
    for (; slot > TOP; slot >>= 1) {
      const parent = heap[slot >> 1];
      if (ASSERTING) invariant(slots[parent] === slot >> 1, "a variable's slot is where the heap has it");
      if (scores[parent] >= score) break;
      heap[slot] = parent;
      slots[parent] = slot;
    }
    heap[slot] = variable;
    slots[variable] = slot;
  }

  private isInOrder(slot: i32): boolean {
    return this.scores[this.heap[slot]] <= this.scores[this.heap[slot >> 1]];
  }

  private removeTop(): void {
    if (ASSERTING) invariant(this.size > 1, "the heap holds an unassigned variable");
    const heap = this.heap;
    const scores = this.scores;
    const slots = this.slots;
    slots[heap[TOP]] = ABSENT;
    const last = heap[this.size];
    const size = --this.size;
    if (size === 0) return;
    const score = scores[last];
    let slot = TOP;
    for (let child = 2 * slot; child <= size; child = 2 * slot) {
      if (ASSERTING) invariant(this.isInOrder(child) && this.isInOrder(child + 1), "the heap is in order");
      // Past the end lies `last` itself, which ends the loop if it is chosen.
      child += scores[heap[child + 1]] > scores[heap[child]] ? 1 : 0;
      const variable = heap[child];
      if (scores[variable] <= score) break;
      heap[slot] = variable;
      slots[variable] = slot;
      slot = child;
    }
    heap[slot] = last;
    slots[last] = slot;
  }
}
