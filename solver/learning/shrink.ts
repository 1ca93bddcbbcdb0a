// All-UIP shrinking: ShrinkingSlice of Fleury and Biere's Algorithm 4.
//
// A slice is resolved with its reasons, last assigned first, until only its level's UIP is
// left. Lower levels may contribute redundant literals only, so the clause never grows.
// Slices must be taken lowest level first: then what the minimizer has cached about lower
// levels is final, and nothing is cached yet about this one.

import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { newBytes } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS } from "../state/clauses.js";
import { NO_LITERAL, negated, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Minimizer } from "./minimize.js";
import { Mark } from "./minimize.js";
import type { Slices } from "./slices.js";

export class Shrinker {
  /** The variables that have been in the slice at some point of the resolution. */
  private readonly reached: IntStack = new IntStack();
  private readonly isReached: Bytes;

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly slices: Slices,
    private readonly minimizer: Minimizer,
  ) {
    this.isReached = newBytes(trail.variables);
  }

  /** Returns whether the slice is now a single literal. If not, it is unchanged. */
  shrinkSlice(level: i32): boolean {
    if (this.slices.size(level) === 1) return true;
    const uip = this.findUip(level);
    if (uip !== NO_LITERAL) this.slices.replaceWithUip(level, uip);
    while (this.reached.size > 0) {
      const variable = this.reached.pop();
      this.isReached[variable] = 0;
      // Theorem 13: once the UIP has joined the clause, all that it replaced is redundant.
      if (uip !== NO_LITERAL && this.minimizer.markOf(variable) === Mark.Unknown) {
        this.minimizer.mark(variable, variable === variableOf(uip) ? Mark.InClause : Mark.Removable);
      }
    }
    return uip !== NO_LITERAL;
  }

  private findUip(level: i32): i32 {
    const trail = this.trail;
    let position = 0;
    for (let index = 0; index < this.slices.size(level); index++) {
      const variable = variableOf(this.slices.literal(level, index));
      this.reach(variable);
      if (trail.position(variable) > position) position = trail.position(variable);
    }
    let resolved = 0;
    while (true) {
      while (this.isReached[variableOf(trail.literals[position])] === 0) position--;
      const last = trail.literals[position--];
      if (++resolved === this.reached.size) return negated(last);
      if (!this.resolve(trail.reason(variableOf(last)), level)) return NO_LITERAL;
    }
  }

  /** Adds the reason's literals to the slice. Fails if one of a lower level would have to join the clause. */
  private resolve(reason: i32, level: i32): boolean {
    const arena = this.clauses.words;
    for (let at = reason + LITERALS, end = this.clauses.next(reason); at < end; at++) {
      const variable = variableOf(arena[at]);
      if (this.trail.level(variable) === level) {
        if (this.isReached[variable] === 0) this.reach(variable);
      } else if (!this.minimizer.isRedundant(variable)) return false;
    }
    return true;
  }

  // @inline
  private reach(variable: i32): void {
    this.isReached[variable] = 1;
    this.reached.push(variable);
  }
}
