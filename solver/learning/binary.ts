// Binary-clause minimization, as section 3 of Luo et al. describes it for Glucose: with the
// asserting literal a, a binary clause (a ∨ ¬l) removes l from a short learned clause.

import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import { negated, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";

// Glucose's limits.
const MAX_SIZE = 30;
const MAX_GLUE = 6;

export class BinaryMinimizer {
  /** The variables of the removed literals, each with the reason that it had before. */
  private readonly replaced: IntStack = new IntStack();

  constructor(
    private readonly watches: Watches,
    private readonly trail: Trail,
  ) {}

  /**
   * Keeps the order of the literals, of which the first is asserting. Until `restoreReasons`,
   * each binary clause stands as the reason of the literal it removed, so that the hints find it.
   */
  minimize(clause: IntStack, glue: i32): void {
    if (ASSERTING) invariant(this.replaced.size === 0, "the previous clause's reasons were restored");
    if (clause.size > MAX_SIZE || glue > MAX_GLUE) return;
    const asserting = clause.get(0);
    for (let index = 0; index < this.watches.binaryCount(asserting); index++) {
      const other = this.watches.blocker(asserting, index);
      if (!this.trail.isTrue(other) || !clause.remove(negated(other))) continue;
      const variable = variableOf(other);
      this.replaced.push(this.trail.reason(variable));
      this.replaced.push(variable);
      this.trail.setReason(variable, this.watches.clause(asserting, index));
    }
  }

  restoreReasons(): void {
    while (this.replaced.size > 0) {
      const variable = this.replaced.pop();
      this.trail.setReason(variable, this.replaced.pop());
    }
  }
}
