// Which value a decision gives its variable.
//
// The saved phase is the variable's last value. Stable mode prefers the target phase, from the
// longest conflict-free trail since the last rephasing, which pulls the search toward a model.

import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes, toByte } from "../../wasm/target.js";
import { negated, positive, variableOf } from "../state/literal.js";
import type { PerVariable, Trail } from "../state/trail.js";

export enum Phase {
  Unset = 0,
  True = 1,
  False = -1,
}

export class Phases implements PerVariable {
  private saved: Bytes = newBytes(0);
  private target: Bytes = newBytes(0);
  /** Like the target phases, but a rephasing resets them only if it uses them. */
  private best: Bytes = newBytes(0);
  /** What the caller prefers. It overrides all others. */
  private forced: Bytes = newBytes(0);
  private targetSize: i32 = 0;
  private bestSize: i32 = 0;

  constructor(private readonly trail: Trail) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.saved = fittedBytes(this.saved, variables);
    this.target = fittedBytes(this.target, variables);
    this.forced = fittedBytes(this.forced, variables);
    this.best = fittedBytes(this.best, variables);
  }

  literalFor(variable: i32, useTarget: boolean): i32 {
    const target = this.target[variable];
    const own = useTarget && target !== Phase.Unset ? target : this.saved[variable];
    const phase = this.forced[variable] === Phase.Unset ? own : this.forced[variable];
    return phase === Phase.False ? negated(positive(variable)) : positive(variable);
  }

  save(variable: i32): void {
    if (ASSERTING) invariant(this.trail.isAssigned(variable), "a phase is saved before it is unassigned");
    this.saved[variable] = this.trail.values[positive(variable)];
  }

  set(variable: i32, phase: Phase): void {
    this.saved[variable] = toByte(phase);
  }

  force(variable: i32, phase: Phase): void {
    this.forced[variable] = toByte(phase);
  }

  /** The first `size` literals of the trail propagated without a conflict. */
  noteConsistent(size: i32): void {
    if (ASSERTING) invariant(size <= this.trail.size, "target phases come from the trail");
    if (size > this.targetSize) {
      this.targetSize = size;
      this.copyTrail(size, this.target);
    }
    if (size > this.bestSize) {
      this.bestSize = size;
      this.copyTrail(size, this.best);
    }
  }

  resetTo(phase: Phase): void {
    this.saved.fill(toByte(phase));
    this.aimAtSaved();
  }

  resetToBest(): void {
    for (let variable = 0; variable < this.trail.variables; variable++) {
      if (this.best[variable] !== Phase.Unset) this.saved[variable] = this.best[variable];
    }
    this.bestSize = 0;
    this.aimAtSaved();
  }

  /** The saved phases become the target, so that they outlast the next few backtracks. */
  aimAtSaved(): void {
    for (let variable = 0; variable < this.trail.variables; variable++)
      this.target[variable] = this.saved[variable];
    this.targetSize = 0;
  }

  private copyTrail(size: i32, into: Bytes): void {
    const trail = this.trail;
    for (let position = trail.rootSize(); position < size; position++) {
      const variable = variableOf(trail.literals[position]);
      into[variable] = trail.values[positive(variable)];
    }
  }
}
