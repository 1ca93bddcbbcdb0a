// What the proof calls each of the engine's variables. The host names those of the formula. The engine may add
// extension variables of its own, which take the numbers from `firstExtension` on.

import { NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts, toFloat } from "../../wasm/target.js";
import { isNegative, variableOf } from "./literal.js";
import type { PerVariable, Trail } from "./trail.js";

const MAX_EXTENSIONS: f64 = 2.5e8;

export class VariableMap implements PerVariable {
  /** By variable: its number in the formula and the proof. */
  externals: Ints = newInts(0);
  firstExtension: i32 = NO_EXTENSIONS;
  /** How many numbers have been taken. */
  extensions: i32 = 0;

  constructor(private readonly trail: Trail) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.externals = fittedInts(this.externals, variables);
  }

  // @inline
  externalLiteral(literal: i32): i32 {
    const external = this.externals[variableOf(literal)];
    return isNegative(literal) ? -external : external;
  }

  mayExtend(): boolean {
    return this.firstExtension !== NO_EXTENSIONS;
  }

  isExtension(variable: i32): boolean {
    return this.mayExtend() && this.externals[variable] >= this.firstExtension;
  }

  /** Whether that many more extension variables leave the proof's numbers in range. */
  hasRoomFor(count: f64): boolean {
    return this.mayExtend() && toFloat(this.extensions) + count < MAX_EXTENSIONS;
  }

  /** Numbers for extension variables that only the proof has. Returns the first. */
  reserveExternal(count: i32): i32 {
    if (ASSERTING) invariant(this.mayExtend(), "the host has allowed extension variables");
    this.extensions += count;
    return this.firstExtension + this.extensions - count;
  }

  /** Returns the new variable. Every array that is indexed by variable or literal may move. */
  addExtension(): i32 {
    const variable = this.trail.variables;
    this.trail.grow(variable + 1);
    this.externals[variable] = this.reserveExternal(1);
    return variable;
  }
}
