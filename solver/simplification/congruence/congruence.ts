// The pass of congruence closure. Substitution then applies what it has found.

import type { Proof } from "../../state/proof.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { TICKS_PER_STEP } from "../agenda.js";
import { Budget } from "../budget.js";
import type { GateFinder } from "../gates/gate-finder.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import type { Prover } from "../prover.js";
import { Closure } from "./closure.js";

const SHARE: f64 = 0.05;
const TICKS_PER_WORD: f64 = 20;
const ITEMS_PER_STEP = 64;

export class Congruence implements Pass {
  private readonly budget: Budget;
  private isFirst: boolean = true;
  /** Each run has its own, so that its memory is freed when it ends. */
  private closure: Closure | null = null;

  constructor(
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly occurrences: Occurrences,
    private readonly finder: GateFinder,
    private readonly prover: Prover,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
  }

  begin(): boolean {
    if (!this.isFirst && this.budget.earned() < 4 * this.occurrences.cost()) return false;
    this.isFirst = false;
    this.budget.open(TICKS_PER_WORD * this.occurrences.cost());
    this.occurrences.begin(Tag.Signature);
    this.closure = new Closure(this.trail, this.finder, this.prover, this.budget, this.statistics);
    return true;
  }

  step(): boolean {
    if (!this.occurrences.isReady()) {
      this.occurrences.build();
      return true;
    }
    const closure = this.closure as Closure;
    const lastTick = this.statistics.ticks + TICKS_PER_STEP;
    for (let item = 0; item < ITEMS_PER_STEP && this.statistics.ticks < lastTick; item++) {
      if (this.proof.isRefuted) break;
      if (!closure.step()) return this.end();
    }
    return true;
  }

  private end(): boolean {
    this.closure = null;
    this.budget.close(this.statistics.congruentVariables);
    this.occurrences.end();
    return false;
  }
}
