// Gives each literal a code that can index an array: twice its variable's index, plus 1 if
// negated. So `code ^ 1` is the negation, and distinct literals have distinct codes.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, larger, newInts } from "../../../wasm/target.js";

export class LiteralCodes {
  /** Variables up to this are their own index. */
  private direct: i32 = 0;
  /** The variables above `direct` that have taken a free index, in its order. */
  private readonly taken: IntStack = new IntStack();
  /** By variable: its index, or 0. It serves what a formula gains once `direct` can no longer rise. */
  private near: Ints = newInts(0);
  /** The indices of all others, so that memory never follows a number in a file. */
  private readonly far: Map<i32, i32> = new Map<i32, i32>();

  /** Every index given so far is below this. */
  indices(): i32 {
    return this.direct + 1 + this.taken.size;
  }

  /** Makes the variables up to this one quick to look up. It changes no code that was given. */
  widen(variable: i32): void {
    if (this.taken.size === 0) this.direct = larger(this.direct, variable);
    else if (variable > this.direct) this.near = fittedInts(this.near, variable + 1);
  }

  // @inline
  of(literal: i32): i32 {
    const sign = literal >> 31;
    const variable = (literal ^ sign) - sign;
    return 2 * (variable <= this.direct ? variable : this.indexOf(variable)) - sign;
  }

  /** The code must have been given. */
  literalOf(code: i32): i32 {
    const index = code >> 1;
    const variable = index <= this.direct ? index : this.taken.get(index - this.direct - 1);
    return (code & 1) === 0 ? variable : -variable;
  }

  private indexOf(variable: i32): i32 {
    // A proof's own variables mostly follow the formula's without gaps.
    if (variable - this.direct <= 2 * this.taken.size + 1) this.near = fittedInts(this.near, variable + 1);
    const isNear = variable < this.near.length;
    if (isNear && this.near[variable] !== 0) return this.near[variable];
    if (this.far.has(variable)) return this.far.get(variable) as i32;
    this.taken.push(variable);
    const index = this.direct + this.taken.size;
    if (isNear) this.near[variable] = index;
    else this.far.set(variable, index);
    return index;
  }
}
