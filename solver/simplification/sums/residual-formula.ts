// Reads the residual formula: the irredundant clauses that the trail does not satisfy, without their false literals.
// The finders read through it, so they also find constraints that hold only under the assumptions, and need no copy
// of the formula.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Clauses } from "../../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../../state/clauses.js";
import { negated, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Watches } from "../../state/watches.js";
import type { Budget } from "../budget.js";

export class ResidualFormula {
  /** The unassigned literals of the clause that was read last. */
  readonly literals: IntStack = new IntStack();
  private cursor: i32 = FIRST_CLAUSE;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly budget: Budget,
  ) {}

  hasNext(): boolean {
    return this.cursor < this.clauses.end;
  }

  /** Reads the arena's next clause. Returns it, or NO_CLAUSE if it is learned, garbage or satisfied. */
  readNext(): i32 {
    const ref = this.cursor;
    this.cursor = this.clauses.next(ref);
    this.budget.chargeWords(this.clauses.isLearned(ref) ? 2 : this.clauses.size(ref));
    return !this.clauses.isLearned(ref) && this.read(ref) ? ref : NO_CLAUSE;
  }

  /** Reads the clause into `literals`. Returns whether it is live and not satisfied. */
  read(ref: i32): boolean {
    this.literals.clear();
    for (let index = 0, size = this.clauses.size(ref); index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (this.trail.isTrue(literal)) return false;
      if (!this.trail.isFalse(literal)) this.literals.push(literal);
    }
    return !this.clauses.isGarbage(ref);
  }

  /** A cheap filter. If it returns false, the literal implies nothing through a binary residual clause. */
  mayImply(literal: i32): boolean {
    return this.trail.decisionLevel > 0 || this.watches.binaryCount(negated(literal)) > 0;
  }

  /**
   * Appends up to `most` literals that this one implies through binary residual clauses. It may overwrite `literals`.
   */
  listImplied(literal: i32, into: IntStack, most: i32): void {
    const falsified = negated(literal);
    const binaries = this.watches.binaryCount(falsified);
    // Once the trail is propagated, a longer clause with two open literals watches both.
    const count = this.trail.decisionLevel === 0 ? binaries : this.watches.count(falsified);
    let index = 0;
    for (const end = into.size + most; index < count && into.size < end; index++) {
      const blocker = this.watches.blocker(falsified, index);
      if (index < binaries) {
        if (!this.trail.isAssigned(variableOf(blocker))) into.push(blocker);
      } else if (this.read(this.watches.clause(falsified, index)) && this.literals.size === 2)
        into.push(this.literals.get(0) ^ this.literals.get(1) ^ falsified);
    }
    this.budget.chargeWords(4 + index + (index > binaries ? 8 * (index - binaries) : 0));
  }
}
