// One run of parity or cardinality reasoning on the residual formula. Its stages search one after the other, until
// the budget is spent or the formula is refuted.
//
// A stage that finds something starts a proof. That proof runs to its end, whatever the budget, before the stage goes
// on. So at most one proof is under way at a time.

import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Proof } from "../../state/proof.js";
import type { Statistics } from "../../statistics.js";
import type { Budget } from "../budget.js";
import { ConstraintList } from "./constraint-list.js";
import type { DecisionPath } from "./decision-path.js";
import { PropagatedLeaves } from "./leaf-proof.js";
import type { Resumable } from "./resumable.js";
import { SumProver } from "./sum-prover.js";

/** The most that a refutation's sum tree may cost. Its proof then has some tens of millions of steps. */
export const MAX_REFUTATION_COST: f64 = 3e7;

export class ReasoningRun {
  /** The clauses that have been proved for the engine to keep. The bound of each is its id in the proof. */
  readonly conclusions: ConstraintList = new ConstraintList();
  /** Whether the saved phases now satisfy every clause. */
  hasModel: boolean = false;
  /** Whether it found a refutation whose proof would need RAT steps, and those are not allowed. */
  hasWithheldRefutation: boolean = false;
  private readonly stages: Resumable[] = [];
  private nextStage: i32 = 0;
  private runningProof: Resumable | null = null;
  /** How many conclusions there were when the latest refutation began, or -1. */
  private conclusionsBeforeRefutation: i32 = -1;

  constructor(
    readonly budget: Budget,
    private readonly proof: Proof,
    private readonly path: DecisionPath,
    private readonly statistics: Statistics,
  ) {}

  schedule(stage: Resumable): void {
    this.stages.push(stage);
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const runningProof = this.runningProof;
    if (runningProof) {
      if (runningProof.step()) return !this.proof.isRefuted;
      this.runningProof = null;
      return this.isUndecided();
    }
    if (!this.isUndecided() || this.nextStage === this.stages.length || this.budget.isSpent()) return false;
    if (!this.stages[this.nextStage].step()) this.nextStage++;
    return true;
  }

  /** Whether the proof may have extension variables, which the BDDs of a sum need. */
  mayProveSums(): boolean {
    return this.proof.variables.mayExtend();
  }

  /**
   * Starts the proof of a contradictory sum, to which the caller adds the summands. If extension variables are not
   * allowed, the prover never runs: the run ends and records that it withheld a refutation.
   */
  beginRefutation(isParity: boolean): SumProver {
    const prover = this.newProver(isParity, MAX_REFUTATION_COST);
    this.conclusionsBeforeRefutation = this.conclusions.count;
    if (this.mayProveSums()) this.beginProof(prover);
    else {
      this.hasWithheldRefutation = true;
      this.statistics.withheldRefutations++;
    }
    return prover;
  }

  /** Starts the proof of a sum of XORs that has one or two variables, and so is a unit or an equivalence. */
  beginImpliedXor(maxCost: f64): SumProver {
    const prover = this.newProver(true, maxCost);
    this.conclusionsBeforeRefutation = -1;
    this.beginProof(prover);
    return prover;
  }

  beginProof(proof: Resumable): void {
    if (ASSERTING) invariant(this.runningProof === null, "one proof runs at a time");
    this.runningProof = proof;
  }

  /**
   * Whether no refutation has been found. Under assumptions, a refutation does not derive the empty clause. It shows
   * as a new conclusion, the clause that negates the assumptions it used.
   */
  private isUndecided(): boolean {
    const hasRefuted =
      this.conclusionsBeforeRefutation >= 0 && this.conclusions.count > this.conclusionsBeforeRefutation;
    return !(hasRefuted || this.hasWithheldRefutation || this.proof.isRefuted);
  }

  private newProver(isParity: boolean, maxCost: f64): SumProver {
    return new SumProver(
      isParity,
      maxCost,
      this.conclusions,
      this.proof,
      new PropagatedLeaves(this.path),
      this.budget,
    );
  }
}
