// Runs the engine's proof of a sum on the host, for constraints that were stated and not found. Its steps go on from the
// formula's last clause, and end with the clause that negates the guards.

import { StepLog } from "../../proof/steps/log.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Options } from "../options.js";
import { Budget } from "../simplification/budget.js";
import type { Bdd } from "../simplification/sums/bdd.js";
import { ConstraintList } from "../simplification/sums/constraint-list.js";
import type { Leaves } from "../simplification/sums/leaf-proof.js";
import type { LemmaList, LemmaWriter } from "../simplification/sums/lemmas.js";
import { MAX_REFUTATION_COST } from "../simplification/sums/reasoning-run.js";
import type { Resumable } from "../simplification/sums/resumable.js";
import { SumProver } from "../simplification/sums/sum-prover.js";
import { positive } from "../state/literal.js";
import { State } from "../state/state.js";
import { newStatistics } from "../statistics.js";
import { StatedLeaf } from "./leaves.js";
import type { StatedSum } from "./summands.js";

/** What an engine must know of the steps that came before its own. */
export interface HostSteps {
  readonly latestId: number;
  readonly extensions: number;
  readonly lemmas: readonly { readonly id: number; readonly literals: Iterable<number> }[];
}

const TICKS_PER_PAGE = 1e5;

export class StatedSumProof implements Leaves {
  private readonly state: State;
  private readonly log = new StepLog();
  private readonly conclusions = new ConstraintList();
  /** From the formula's variables to those of `state`. */
  private readonly variables = new Map<number, number>();

  constructor(
    private readonly sum: StatedSum,
    clauseCount: number,
    firstExtension: number,
    options: Options,
  ) {
    this.state = new State(0, 0, false, options, newStatistics());
    const { proof, trail } = this.state;
    for (const { terms, guard } of sum)
      for (const literal of [...terms.map(([, literal]) => literal), ...guard])
        if (!this.variables.has(Math.abs(literal)))
          this.variables.set(Math.abs(literal), this.variables.size);
    trail.grow(this.variables.size);
    for (const [external, variable] of this.variables) proof.variables.externals[variable] = external;
    proof.variables.firstExtension = firstExtension;
    proof.reserveIds(clauseCount);
    proof.listen(this.log, true);
  }

  /** Each page is lent. There are no steps if they would be too many. */
  *pages(): Generator<Int32Array> {
    const { proof, statistics } = this.state;
    const budget = new Budget(statistics, 0);
    const prover = new SumProver(false, MAX_REFUTATION_COST, this.conclusions, proof, this, budget);
    for (const { terms, least, multiplier } of this.sum) {
      const [literals, coefficients] = [new IntStack(), new IntStack()];
      for (const [weight, literal] of terms) {
        literals.push(this.internal(literal));
        coefficients.push(multiplier * weight);
      }
      prover.addWeighted(literals, coefficients, multiplier * least);
    }
    for (let hasMore = true; hasMore; this.log.words.clear()) {
      for (const end = statistics.ticks + TICKS_PER_PAGE; hasMore && statistics.ticks < end; )
        hasMore = prover.step();
      yield this.log.words.view();
    }
  }

  /** After the last page. */
  outcome(): HostSteps {
    const { conclusions } = this;
    const { latestId, variables, isRefuted, emptyClauseId } = this.state.proof;
    const literals = conclusions.literals.view().map((literal) => variables.externalLiteral(literal));
    const id = conclusions.count > 0 ? conclusions.bound(0) : emptyClauseId;
    const lemmas = isRefuted || conclusions.count > 0 ? [{ id, literals }] : [];
    return { latestId, extensions: variables.extensions, lemmas };
  }

  begin(leaf: number, bdd: Bdd, writer: LemmaWriter, scratch: LemmaList): Resumable {
    for (const literal of this.sum[leaf].guard) bdd.guard.push(this.internal(-literal));
    return new StatedLeaf(this.sum[leaf], bdd, writer, scratch);
  }

  private internal(literal: number): number {
    return positive(this.variables.get(Math.abs(literal)) as number) + Number(literal < 0);
  }
}
