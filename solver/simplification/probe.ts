// Failed-literal probing: a literal that propagates to a conflict is false. Only literals with
// binary implications are tried, and none that an earlier probe of the pass has implied.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { fittedBytes, newBytes } from "../../wasm/target.js";
import type { Analyzer } from "../learning/analyze.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { negated, variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Propagator } from "../state/propagate.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";
import type { Pass } from "./agenda.js";
import { Budget } from "./budget.js";

const SHARE: f64 = 0.02;
const MIN_TICKS: f64 = 1e5;
const LITERALS_PER_STEP = 4096;

export class Prober implements Pass {
  private readonly budget: Budget;
  private readonly unit: IntStack = new IntStack();
  private isImplied: Bytes = newBytes(0);
  /** It goes on where the last pass stopped. */
  private next: i32 = 0;
  private left: i32 = 0;

  constructor(
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly propagator: Propagator,
    private readonly analyzer: Analyzer,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
  }

  begin(): boolean {
    this.left = 2 * this.trail.variables;
    this.isImplied = fittedBytes(this.isImplied, this.left);
    this.isImplied.fill(0);
    this.budget.open(MIN_TICKS);
    return true;
  }

  step(): boolean {
    for (let skipped = 0; skipped < LITERALS_PER_STEP && this.left > 0; skipped++) {
      const literal = this.next;
      this.next = (literal + 1) % (2 * this.trail.variables);
      this.left--;
      if (this.trail.isAssigned(variableOf(literal)) || this.isImplied[literal] !== 0) continue;
      if (this.watches.binaryCount(negated(literal)) === 0) continue;
      this.probe(literal);
      return !this.budget.isSpent();
    }
    // Skipping brings the next pause nearer, but takes nothing from the probes.
    this.budget.extend(LITERALS_PER_STEP >> 4);
    this.budget.charge(LITERALS_PER_STEP >> 4);
    return this.left > 0;
  }

  private probe(literal: i32): void {
    const trail = this.trail;
    const conflict = this.propagator.tryDecision(literal);
    if (conflict === NO_CLAUSE) {
      for (let position = trail.start(1); position < trail.size; position++)
        this.isImplied[trail.literals[position]] = 1;
      trail.backtrack(0);
      return;
    }
    // The first UIP fails too, and its negation implies that of the probe.
    this.statistics.failedLiterals++;
    this.analyzer.deduce(conflict, 1, this.unit);
    const id = this.proof.derive(this.unit, conflict, Origin.failed);
    trail.backtrack(0);
    trail.assignUnit(this.unit.get(0), id);
  }
}
