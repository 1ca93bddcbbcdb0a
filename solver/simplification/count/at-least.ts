// Collects the at-least constraints that could be the pigeons of a counting argument. They are the cardinality
// constraints in the binomial encoding, and the clauses of three or more literals in which every literal may also be
// in an at-most constraint.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { ConstraintList } from "../sums/constraint-list.js";
import type { ResidualFormula } from "../sums/residual-formula.js";
import type { Resumable } from "../sums/resumable.js";
import { BinomialFinder } from "./binomial.js";

export class AtLeastFinder implements Resumable {
  /**
   * The bound of each is the least number of its true literals: 1 for a clause, and more for a cardinality
   * constraint.
   */
  readonly all: ConstraintList;
  /** From a literal to the constraints that contain it. */
  readonly occurrences: MultiMap = new MultiMap();
  /** The same for the cardinality constraints alone. Each is also an at-most constraint on its negated literals. */
  readonly cardinalityOccurrences: MultiMap = new MultiMap();
  /** The constraints by ascending size, once the last step is done. */
  readonly bySize: Sorter = new Sorter();
  private readonly binomial: BinomialFinder;
  private isBinomialDone: boolean = false;
  private nextClause: i32 = 0;
  private readonly clause: IntStack = new IntStack();
  private readonly implied: IntStack = new IntStack();

  constructor(
    private readonly residual: ResidualFormula,
    private readonly budget: Budget,
  ) {
    const all = new ConstraintList();
    this.all = all;
    this.binomial = new BinomialFinder(all, residual, budget);
  }

  step(): boolean {
    if (!this.isBinomialDone) this.isBinomialDone = !this.binomial.step();
    else if (this.bySize.size < this.all.count) this.addOccurrences(this.bySize.size);
    else if (this.nextClause < this.binomial.longClauses.size)
      this.considerClause(this.binomial.longClauses.get(this.nextClause++));
    else {
      this.bySize.sort();
      return false;
    }
    return true;
  }

  private addOccurrences(constraint: i32): void {
    const size = this.all.size(constraint);
    if (ASSERTING)
      invariant(
        this.all.bound(constraint) > 0 && this.all.bound(constraint) <= size,
        "an at-least constraint is neither trivial nor contradictory",
      );
    for (let index = 0; index < size; index++) {
      this.occurrences.add(this.all.literal(constraint, index), constraint);
      if (this.all.bound(constraint) > 1)
        this.cardinalityOccurrences.add(this.all.literal(constraint, index), constraint);
    }
    this.bySize.add(size, constraint);
    this.budget.chargeWords(4 * size);
  }

  private considerClause(ref: i32): void {
    if (ref === NO_CLAUSE) return;
    const isResidual = this.residual.read(ref);
    if (ASSERTING) invariant(isResidual, "a listed clause is still live and not satisfied");
    this.clause.clear();
    this.clause.pushAll(this.residual.literals);
    for (let index = 0; index < this.clause.size; index++)
      if (!this.mayBeInHole(this.clause.get(index))) return;
    this.all.add(this.clause, 1);
  }

  /**
   * Whether the literal may be in an at-most constraint: it implies a literal on a variable outside the clause, or
   * its negation is in a cardinality constraint. A gate's output implies only the gate's inputs, so this rejects the
   * clauses that define auxiliary variables.
   */
  private mayBeInHole(literal: i32): boolean {
    const implied = this.implied;
    implied.clear();
    this.residual.listImplied(literal, implied, this.clause.size);
    for (let index = 0; index < implied.size; index++) {
      const other = implied.get(index);
      if (this.clause.indexOf(negated(other)) < 0 && this.clause.indexOf(other) < 0) return true;
    }
    return this.cardinalityOccurrences.has(negated(literal));
  }
}
