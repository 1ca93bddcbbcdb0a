// The reconstruction stack: the variables that elimination and substitution have deactivated, each with
// the clauses that were removed with it. These extend a model of the remaining clauses to one of the
// formula, and are restored if a later clause or assumption contains the variable.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { variableOf } from "./literal.js";
import type { Proof } from "./proof.js";
import type { PerVariable, Trail } from "./trail.js";

// Words of a stored clause, after its id. Its first literal is the witness, of the inactive variable.
const SIZE = 1;
const STORED_LITERALS = 2;

const ACTIVE = 0;
const FROZEN = -1;

export class ReconstructionStack implements PerVariable {
  private readonly words: IntStack = new IntStack();
  /** For each deactivation, in order: the variable, and where its clauses start. */
  private readonly variables: IntStack = new IntStack();
  private readonly starts: IntStack = new IntStack();
  /** By variable: ACTIVE, FROZEN, or the number of its deactivation, counted from 1. */
  private states: Ints = newInts(0);

  /** If `mayRestore`, stored clauses are not deleted from the proof, which could not add them again. */
  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly mayRestore: boolean,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.states = fittedInts(this.states, variables);
  }

  isInactive(variable: i32): boolean {
    return this.states[variable] > 0;
  }

  mayDeactivate(variable: i32): boolean {
    return this.states[variable] === ACTIVE && !this.trail.isAssigned(variable);
  }

  /** Keeps an active variable from ever being deactivated. */
  freeze(variable: i32): void {
    if (ASSERTING) invariant(!this.isInactive(variable), "only active variables are frozen");
    this.states[variable] = FROZEN;
  }

  /** Whether the clause has an inactive variable. If so, it must be deleted before the next propagation. */
  isObsolete(ref: i32): boolean {
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      if (this.isInactive(variableOf(this.clauses.literal(ref, index)))) return true;
    }
    return false;
  }

  /** To be followed by `store` for each of the clauses that constrain it. */
  deactivate(variable: i32): void {
    if (ASSERTING) invariant(this.mayDeactivate(variable), "frozen and fixed variables stay active");
    this.variables.push(variable);
    this.starts.push(this.words.size);
    this.states[variable] = this.starts.size;
    this.trail.deactivate(variable);
  }

  /** Moves the clause from the arena to the stack. If a model falsifies it, `witness` is made true. */
  store(ref: i32, witness: i32): void {
    const clauses = this.clauses;
    if (ASSERTING) invariant(this.states[variableOf(witness)] === this.starts.size, "the witness is on top");
    this.words.push(clauses.id(ref));
    this.words.push(clauses.size(ref));
    this.words.push(witness);
    for (let index = 0; index < clauses.size(ref); index++) {
      if (clauses.literal(ref, index) !== witness) this.words.push(clauses.literal(ref, index));
    }
    if (this.mayRestore) clauses.markGarbage(ref);
    else this.proof.delete(ref);
  }

  /** Makes the variable active again, and appends its clauses: each an id, a size and literals. */
  release(variable: i32, into: IntStack): void {
    if (ASSERTING) invariant(this.isInactive(variable), "only inactive variables are restored");
    const deactivation = this.states[variable] - 1;
    for (let at = this.starts.get(deactivation); at < this.endOf(deactivation); at++)
      into.push(this.words.get(at));
    this.states[variable] = ACTIVE;
    this.trail.reactivate(variable);
  }

  /** Gives the inactive variables values that satisfy their clauses, last deactivated first. */
  completeModel(): void {
    if (ASSERTING) invariant(this.trail.isComplete(), "reconstruction starts from a full assignment");
    const words = this.words;
    for (let deactivation = this.starts.size - 1; deactivation >= 0; deactivation--) {
      if (this.states[this.variables.get(deactivation)] !== deactivation + 1) continue;
      const end = this.endOf(deactivation);
      for (let at = this.starts.get(deactivation); at < end; at += STORED_LITERALS + words.get(at + SIZE)) {
        if (!this.isSatisfied(at)) this.trail.setValue(words.get(at + STORED_LITERALS));
      }
    }
  }

  private endOf(deactivation: i32): i32 {
    return deactivation + 1 < this.starts.size ? this.starts.get(deactivation + 1) : this.words.size;
  }

  private isSatisfied(clause: i32): boolean {
    const first = clause + STORED_LITERALS;
    for (let at = first, end = first + this.words.get(clause + SIZE); at < end; at++) {
      if (this.trail.isTrue(this.words.get(at))) return true;
    }
    return false;
  }
}
