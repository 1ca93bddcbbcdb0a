// One run of reasoning about sums, on the formula as the trail leaves it. Its jobs search in turn, within a
// budget. A job that finds something starts a proof, which runs to its end before any job goes on.

import type { Proof } from "../../state/proof.js";
import type { Statistics } from "../../statistics.js";
import type { Budget } from "../budget.js";
import { Constraints } from "./constraints.js";
import type { Job } from "./job.js";
import type { Path } from "./path.js";
import { SumProver } from "./sum-prover.js";

/** The most that a refutation's plan may cost. Its proof then has some tens of millions of steps. */
const MAX_REFUTATION_COST: f64 = 3e7;

export class Inquiry {
  /** The clauses that have been proved, each with its id in place of a bound. */
  readonly conclusions: Constraints = new Constraints();
  /** Whether the saved phases now satisfy every clause. */
  hasModel: boolean = false;
  /** Whether it found a refutation whose proof would need RAT steps, and those are not allowed. */
  hasWithheld: boolean = false;
  private readonly jobs: Job[] = [];
  private nextJob: i32 = 0;
  private runningProof: Job | null = null;
  /** How many conclusions there were when the latest refutation began, or -1. */
  private concludedBefore: i32 = -1;

  constructor(
    readonly budget: Budget,
    private readonly proof: Proof,
    private readonly path: Path,
    private readonly statistics: Statistics,
  ) {}

  schedule(job: Job): void {
    this.jobs.push(job);
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const runningProof = this.runningProof;
    if (runningProof) {
      if (runningProof.step()) return !this.proof.isRefuted;
      this.runningProof = null;
      return this.isOpen();
    }
    if (!this.isOpen() || this.nextJob === this.jobs.length || this.budget.isSpent()) return false;
    if (!this.jobs[this.nextJob].step()) this.nextJob++;
    return true;
  }

  mayProveSums(): boolean {
    return this.proof.variables.mayExtend();
  }

  /** The caller adds the summands. If sums may not be proved, the inquiry ends instead, and they are dropped. */
  beginRefutation(isParity: boolean): SumProver {
    const prover = this.newProver(isParity, MAX_REFUTATION_COST);
    this.concludedBefore = this.conclusions.count;
    if (this.mayProveSums()) this.beginProof(prover);
    else {
      this.hasWithheld = true;
      this.statistics.withheldRefutations++;
    }
    return prover;
  }

  /** For a sum of XORs that has one or two variables. */
  beginFact(maxCost: f64): SumProver {
    const prover = this.newProver(true, maxCost);
    this.concludedBefore = -1;
    this.beginProof(prover);
    return prover;
  }

  beginProof(job: Job): void {
    this.runningProof = job;
  }

  /** Under assumptions, a refutation is one more conclusion. */
  private isOpen(): boolean {
    const hasRefuted = this.concludedBefore >= 0 && this.conclusions.count > this.concludedBefore;
    return !(hasRefuted || this.hasWithheld || this.proof.isRefuted);
  }

  private newProver(isParity: boolean, maxCost: f64): SumProver {
    return new SumProver(isParity, maxCost, this.conclusions, this.proof, this.path, this.budget);
  }
}
