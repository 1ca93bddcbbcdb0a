// The simplification pass that runs one method of parity or cardinality reasoning, at the root or under the
// assumptions, and adds the clauses that it proves to the formula.
//
// Other passes soon destroy the encodings that these methods recognize, so new clauses and new assumptions get extra
// ticks at once. Without either, a run waits until its share of the search has grown to twice the ticks of the last
// run.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, toFloat } from "../../../wasm/target.js";
import type { Assumptions } from "../../search/assume.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { variableOf } from "../../state/literal.js";
import type { Propagator } from "../../state/propagate.js";
import type { State } from "../../state/state.js";
import type { Agenda, Pass } from "../agenda.js";
import { TICKS_PER_STEP } from "../agenda.js";
import { Budget } from "../budget.js";
import type { ConstraintList } from "./constraint-list.js";
import type { ReasoningRun } from "./reasoning-run.js";

/** The pass's share of the search's ticks. */
const SHARE: f64 = 0.004;
const NEW_TICKS: f64 = 1e5;
const TICKS_PER_NEW_CLAUSE: f64 = 5;
/** About what it costs to read a clause. A run that could not read them all is not begun. */
const TICKS_PER_CLAUSE: f64 = 2;
/** Some steps of a run charge no ticks, so their number is limited too, to return to the caller in time. */
const MAX_STEPS = 2048;

export interface RunFactory {
  newRun(budget: Budget): ReasoningRun;
}

export class ReasoningPass implements Pass {
  private readonly budget: Budget;
  private run: ReasoningRun | null = null;
  /** How many of the assumptions have been put on the trail. */
  private assumed: i32 = 0;
  /**
   * At the last run: the number of input clauses, how often the assumptions had been replaced, and the ticks allowed.
   */
  private inputs: i32 = 0;
  private replacements: f64 = 0;
  private allowed: f64 = 0;
  private hasWithheldRefutation: boolean = false;

  constructor(
    private readonly factory: RunFactory,
    private readonly isUnderAssumptions: boolean,
    private readonly state: State,
    private readonly assumptions: Assumptions,
    private readonly propagator: Propagator,
    private readonly agenda: Agenda,
  ) {
    this.budget = new Budget(state.statistics, SHARE);
  }

  begin(): boolean {
    const inputs = this.state.proof.inputs;
    const hasNewAssumptions = this.isUnderAssumptions && this.assumptions.replacements > this.replacements;
    const isNew = inputs > this.inputs || hasNewAssumptions;
    const extra = isNew ? NEW_TICKS + TICKS_PER_NEW_CLAUSE * toFloat(inputs - this.inputs) : 0;
    const allowed = this.budget.earned() + extra;
    const isWorthwhile = allowed >= (isNew ? TICKS_PER_CLAUSE * toFloat(inputs) : 2 * this.allowed);
    if (!isWorthwhile || this.hasWithheldRefutation) return false;
    this.budget.open(extra);
    this.inputs = inputs;
    this.replacements = this.assumptions.replacements;
    this.allowed = allowed;
    this.assumed = 0;
    return true;
  }

  step(): boolean {
    const statistics = this.state.statistics;
    const run = this.run;
    if (!run) return this.prepare();
    const lastTick = statistics.ticks + TICKS_PER_STEP;
    for (let steps = 0; steps < MAX_STEPS && statistics.ticks < lastTick; steps++)
      if (!run.step()) return this.end(run);
    return true;
  }

  /**
   * Decides the next assumption, or creates the run once all are decided. If the assumptions conflict, the pass ends
   * and leaves them to the search.
   */
  private prepare(): boolean {
    const trail = this.state.trail;
    if (!this.isUnderAssumptions || this.assumed === this.assumptions.literals.size) {
      this.run = this.factory.newRun(this.budget);
      return true;
    }
    const literal = this.assumptions.literals.get(this.assumed++);
    if (trail.isTrue(literal)) return true;
    if (!trail.isFalse(literal) && this.propagator.tryDecision(literal) === NO_CLAUSE) return true;
    trail.backtrack(0);
    return false;
  }

  private end(run: ReasoningRun): boolean {
    this.run = null;
    this.state.trail.backtrack(0);
    this.hasWithheldRefutation = run.hasWithheldRefutation;
    if (!this.state.proof.isRefuted) this.addToFormula(run.conclusions);
    // The saved phases are a model, which further passes could only spoil. But a model found at the root may violate
    // the assumptions, so if there are any, the passes that run under them still get their turn.
    if (run.hasModel && (this.isUnderAssumptions || this.assumptions.literals.size === 0)) {
      this.state.statistics.parityModels++;
      this.agenda.cancel();
    }
    return false;
  }

  /**
   * No unit among the conclusions shares a variable with another one, so assigning it leaves the others unassigned.
   */
  private addToFormula(conclusions: ConstraintList): void {
    const clause = new IntStack();
    this.state.statistics.summedClauses += conclusions.count;
    for (let index = 0; index < conclusions.count; index++) {
      const id = conclusions.bound(index);
      clause.clear();
      for (let at = 0; at < conclusions.size(index); at++) {
        const literal = conclusions.literal(index, at);
        if (ASSERTING)
          invariant(
            !this.state.trail.isAssigned(variableOf(literal)),
            "a conclusion has no assigned literal",
          );
        clause.push(literal);
      }
      if (clause.size === 1) this.state.trail.assignUnit(clause.get(0), id);
      else this.state.watches.attach(this.state.clauses.allocateLearned(clause, id, 1));
    }
  }
}
