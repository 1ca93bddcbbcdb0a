// Runs inquiries in the rounds of simplification, at the root or under the assumptions, and gives the engine what
// they conclude. Other passes soon blur the structure that they look for, so new clauses and new assumptions get an
// allowance at once. Otherwise each inquiry waits until the search has earned it twice the ticks of the last.

import { IntStack } from "../../../wasm/int-stack.js";
import { toFloat } from "../../../wasm/target.js";
import type { Assumptions } from "../../search/assume.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import type { Propagator } from "../../state/propagate.js";
import type { State } from "../../state/state.js";
import type { Agenda, Pass } from "../agenda.js";
import { TICKS_PER_STEP } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Constraints } from "./constraints.js";
import type { Inquiry } from "./inquiry.js";

const SHARE: f64 = 0.004;
const NEW_TICKS: f64 = 1e5;
const TICKS_PER_NEW_CLAUSE: f64 = 5;
/** Reading the clauses takes about this, and an inquiry that could do little more is not begun. */
const TICKS_PER_CLAUSE: f64 = 2;
/** A job's step may cost no tick. */
const MAX_STEPS = 2048;

export interface InquiryMaker {
  newInquiry(budget: Budget): Inquiry;
}

export class InquiryPass implements Pass {
  private readonly budget: Budget;
  private inquiry: Inquiry | null = null;
  /** How many of the assumptions hold. */
  private assumed: i32 = 0;
  /** As they were at the last inquiry. */
  private inputs: i32 = 0;
  private replacements: f64 = 0;
  private allowed: f64 = 0;
  private hasWithheld: boolean = false;

  constructor(
    private readonly maker: InquiryMaker,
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
    if (!isWorthwhile || this.hasWithheld) return false;
    this.budget.open(extra);
    this.inputs = inputs;
    this.replacements = this.assumptions.replacements;
    this.allowed = allowed;
    this.assumed = 0;
    return true;
  }

  step(): boolean {
    const statistics = this.state.statistics;
    const inquiry = this.inquiry;
    if (!inquiry) return this.prepare();
    const lastTick = statistics.ticks + TICKS_PER_STEP;
    for (let steps = 0; steps < MAX_STEPS && statistics.ticks < lastTick; steps++)
      if (!inquiry.step()) return this.end(inquiry);
    return true;
  }

  /** Makes the next assumption, and the inquiry after the last. The search deals with assumptions that conflict. */
  private prepare(): boolean {
    const trail = this.state.trail;
    if (!this.isUnderAssumptions || this.assumed === this.assumptions.literals.size) {
      this.inquiry = this.maker.newInquiry(this.budget);
      return true;
    }
    const literal = this.assumptions.literals.get(this.assumed++);
    if (trail.isTrue(literal)) return true;
    if (!trail.isFalse(literal) && this.propagator.tryDecision(literal) === NO_CLAUSE) return true;
    trail.backtrack(0);
    return false;
  }

  private end(inquiry: Inquiry): boolean {
    this.inquiry = null;
    this.state.trail.backtrack(0);
    this.hasWithheld = inquiry.hasWithheld;
    if (!this.state.proof.isRefuted) this.keep(inquiry.conclusions);
    // Further passes could only lose the model. Those under the assumptions have yet to find theirs.
    if (inquiry.hasModel && (this.isUnderAssumptions || this.assumptions.literals.size === 0)) {
      this.state.statistics.parityModels++;
      this.agenda.cancel();
    }
    return false;
  }

  /** No unit among them shares a variable with another conclusion. */
  private keep(conclusions: Constraints): void {
    const clause = new IntStack();
    this.state.statistics.summedClauses += conclusions.count;
    for (let index = 0; index < conclusions.count; index++) {
      const id = conclusions.bound(index);
      clause.clear();
      for (let at = 0; at < conclusions.size(index); at++) clause.push(conclusions.literal(index, at));
      if (clause.size === 1) this.state.trail.assignUnit(clause.get(0), id);
      else this.state.watches.attach(this.state.clauses.allocateLearned(clause, id, 1));
    }
  }
}
