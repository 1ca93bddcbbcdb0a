// All-UIP shrinking: ShrinkingSlice of Fleury and Biere's Algorithm 4.
//
// A slice is resolved with its reasons, last assigned first, until only its level's UIP is
// left. Lower levels may contribute redundant literals only, so the clause never grows.
// Slices must be taken lowest level first: then what the minimizer has cached about lower
// levels is final, and nothing is cached yet about this one.

import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { LITERALS, NO_CLAUSE } from "../state/clauses.js";
import { NO_LITERAL, negated, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Frontier } from "./frontier.js";
import type { Minimizer } from "./minimize.js";
import type { Slices } from "./slices.js";

export class Shrinker {
  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly slices: Slices,
    private readonly frontier: Frontier,
    private readonly minimizer: Minimizer,
  ) {}

  /** Returns whether the slice is now a single literal. If not, it is unchanged. */
  shrinkSlice(level: i32): boolean {
    const uip = this.findUip(level);
    if (uip === NO_LITERAL) return false;
    this.slices.replaceWithUip(level, uip);
    this.minimizer.noteShrunk(variableOf(uip), this.frontier.reached);
    return true;
  }

  private findUip(level: i32): i32 {
    const frontier = this.frontier;
    frontier.open(level);
    while (true) {
      const last = frontier.takeLast();
      if (frontier.isEmpty()) return negated(last);
      if (!this.resolve(this.trail.reason(variableOf(last)), level)) return NO_LITERAL;
    }
  }

  /** Adds the reason's literals to the slice. Fails if one of a lower level would have to join the clause. */
  private resolve(reason: i32, level: i32): boolean {
    if (ASSERTING) invariant(reason !== NO_CLAUSE, "shrinking ends at the level's decision at the latest");
    const arena = this.clauses.words;
    for (let at = reason + LITERALS, end = this.clauses.next(reason); at < end; at++) {
      const variable = variableOf(arena[at]);
      if (ASSERTING)
        invariant(this.trail.level(variable) <= level, "a reason is not above its literal's level");
      if (this.trail.level(variable) === level) this.frontier.reach(variable);
      else if (!this.minimizer.isRedundant(variable)) return false;
    }
    return true;
  }
}
