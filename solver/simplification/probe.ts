// Failed-literal probing: a literal that propagates to a conflict is false. Only literals with
// binary implications are tried, and none that an earlier probe of the pass has implied.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../wasm/target.js";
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
  /** The next literal to try. A pass continues where the last one stopped. */
  private next: i32 = 0;
  private literalsLeft: i32 = 0;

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
    this.literalsLeft = 2 * this.trail.variables;
    this.isImplied = fittedBytes(this.isImplied, this.literalsLeft);
    this.isImplied.fill(0);
    this.budget.open(MIN_TICKS);
    return true;
  }

  step(): boolean {
    for (let skipped = 0; skipped < LITERALS_PER_STEP && this.literalsLeft > 0; skipped++) {
      const literal = this.next;
      this.next = (literal + 1) % (2 * this.trail.variables);
      this.literalsLeft--;
      if (this.trail.isAssigned(variableOf(literal)) || this.isImplied[literal] !== 0) continue;
      if (this.watches.binaryCount(negated(literal)) === 0) continue;
      this.probe(literal);
      return !this.budget.isSpent();
    }
    // Skipped literals count as ticks, so that slices still end, but they do not use up the budget.
    this.budget.extend(LITERALS_PER_STEP >> 4);
    this.budget.charge(LITERALS_PER_STEP >> 4);
    return this.literalsLeft > 0;
  }

  private probe(literal: i32): void {
    const trail = this.trail;
    if (ASSERTING)
      invariant(
        trail.decisionLevel === 0 && trail.propagated === trail.size,
        "a probe starts from the propagated root",
      );
    const conflict = this.propagator.tryDecision(literal);
    if (conflict === NO_CLAUSE) {
      for (let position = trail.start(1); position < trail.size; position++)
        this.isImplied[trail.literals[position]] = 1;
      trail.backtrack(0);
      return;
    }
    // Learn the negation of the first UIP. Propagating that unit then falsifies the probe as well.
    this.statistics.failedLiterals++;
    this.analyzer.deduce(conflict, 1, this.unit);
    if (ASSERTING) invariant(this.unit.size === 1, "a conflict on the first level yields a unit");
    const id = this.proof.derive(this.unit, conflict, Origin.failed);
    trail.backtrack(0);
    trail.assignUnit(this.unit.get(0), id);
  }
}
