// Collects the demands: constraints that ask for at least so many true literals, and that may take part in a
// counting argument. They are the subset constraints, and the clauses of which every literal is limited elsewhere.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { Sorter } from "../../../wasm/sorter.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import { Constraints } from "../sums/constraints.js";
import type { Job } from "../sums/job.js";
import type { Residual } from "../sums/residual.js";
import { SubsetFinder } from "./subsets.js";

export class Demands implements Job {
  /** Each with the least number of its true literals. That is above 1 just for the subset constraints. */
  readonly all: Constraints;
  /** From a literal to the demands that have it. */
  readonly occurrences: MultiMap = new MultiMap();
  /** The same for the subset constraints alone. Each also bounds the negations of its literals from above. */
  readonly inSubsets: MultiMap = new MultiMap();
  readonly bySize: Sorter = new Sorter();
  private readonly subsets: SubsetFinder;
  private hasSubsets: boolean = false;
  private nextClause: i32 = 0;
  private readonly clause: IntStack = new IntStack();
  private readonly implied: IntStack = new IntStack();

  constructor(
    private readonly residual: Residual,
    private readonly budget: Budget,
  ) {
    const all = new Constraints();
    this.all = all;
    this.subsets = new SubsetFinder(all, residual, budget);
  }

  step(): boolean {
    if (!this.hasSubsets) this.hasSubsets = !this.subsets.step();
    else if (this.bySize.size < this.all.count) this.list(this.bySize.size);
    else if (this.nextClause < this.subsets.longClauses.size)
      this.consider(this.subsets.longClauses.get(this.nextClause++));
    else {
      this.bySize.sort();
      return false;
    }
    return true;
  }

  private list(demand: i32): void {
    const size = this.all.size(demand);
    for (let index = 0; index < size; index++) {
      this.occurrences.add(this.all.literal(demand, index), demand);
      if (this.all.bound(demand) > 1) this.inSubsets.add(this.all.literal(demand, index), demand);
    }
    this.bySize.add(size, demand);
    this.budget.chargeWords(4 * size);
  }

  private consider(ref: i32): void {
    if (ref === NO_CLAUSE) return;
    this.residual.read(ref);
    this.clause.clear();
    this.clause.pushAll(this.residual.literals);
    for (let index = 0; index < this.clause.size; index++)
      if (!this.isLimited(this.clause.get(index))) return;
    this.all.add(this.clause, 1);
  }

  /** A gate's output implies only its inputs, so this keeps out the clauses that define auxiliary variables. */
  private isLimited(literal: i32): boolean {
    const implied = this.implied;
    implied.clear();
    this.residual.listImplied(literal, implied, this.clause.size);
    for (let index = 0; index < implied.size; index++) {
      const other = implied.get(index);
      if (this.clause.indexOf(negated(other)) < 0 && this.clause.indexOf(other) < 0) return true;
    }
    return this.inSubsets.has(negated(literal));
  }
}
