// Local search for phases, by ProbSAT (Balint and Schöning): from the current phases, flip a literal
// of a broken clause, the likelier the fewer clauses that breaks. The best assignment met is saved.
//
// On some families it finds a model far sooner than the search does, and on others never. So a promising walk goes
// on beyond its share of the effort, in "overtime", and one that is stuck ends early.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes, Floats } from "../../../wasm/target.js";
import { fittedBytes, newBytes, newFloats, smaller } from "../../../wasm/target.js";
import type { Phases } from "../../search/phases.js";
import { Phase } from "../../search/phases.js";
import { Random } from "../../search/random.js";
import type { Clauses } from "../../state/clauses.js";
import { positive, variableOf } from "../../state/literal.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Agenda, Pass } from "../agenda.js";
import { TICKS_PER_STEP } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import { Assignment } from "./assignment.js";
import { Progress } from "./progress.js";

const SHARE: f64 = 0.05;
const MIN_TICKS: f64 = 1e4;
// A walk before the search gets a multiple of the cost of its occurrence lists. On a large formula that would take
// too long, and a tiny one is as soon solved by the search.
const MIN_EARLY_COST: f64 = 5000;
const MAX_EARLY_COST: f64 = 50000;
const EARLY_COSTS: f64 = 30;
const MAX_BREAKS = 63;
/** All overtime together is the geometric mean of this and the search's ticks, so its share falls in a long run. */
const OVERTIME_TICKS: f64 = 4e6;
/** A formula with this share of its variables defined by gates gets none: flips follow such chains too slowly. */
const CIRCUIT_SHARE: f64 = 0.1;
// The start of each cycle of flips is greedier than suits random formulas, since structured ones often need that.
const GREEDY_BASE: f64 = 5;
const FLIPS_PER_CYCLE: f64 = 150000;
const GREEDY_FLIPS: f64 = 50000;

/** Each clause that a flip breaks makes it this many times less likely. It grows with the clause size. */
function baseFor(meanSize: f64): f64 {
  return meanSize < 3.5 ? 2.5 : meanSize < 4.5 ? 2.85 : meanSize < 5.5 ? 3.7 : meanSize < 6.5 ? 5.1 : 7.4;
}

export class Walker implements Pass {
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly assignment: Assignment;
  private readonly progress: Progress = new Progress();
  /** Such a walk changes the phases only if it finds a model. */
  private isBeforeSearch: boolean = false;
  private spentOvertime: f64 = 0;
  /** The variables that were flipped since the phases were last saved. */
  private readonly unsaved: IntStack = new IntStack();
  private isUnsaved: Bytes = newBytes(0);
  private literalCount: f64 = 0;
  private base: f64 = 0;
  /** By number of breaks. */
  private readonly weights: Floats = newFloats(MAX_BREAKS + 1);

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly occurrences: Occurrences,
    private readonly phases: Phases,
    private readonly agenda: Agenda,
    seed: i32,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
    this.random = new Random(seed);
    this.assignment = new Assignment(clauses, occurrences, statistics);
  }

  /** No clause may have an assigned literal. */
  begin(): boolean {
    const cost = this.occurrences.cost();
    this.isBeforeSearch = this.statistics.conflicts === 0;
    const isWorthwhile = this.isBeforeSearch
      ? cost > MIN_EARLY_COST && cost < MAX_EARLY_COST
      : this.budget.earned() + MIN_TICKS >= 0.5 * cost;
    if (!isWorthwhile) return false;
    this.statistics.walks++;
    this.isUnsaved = fittedBytes(this.isUnsaved, this.trail.variables);
    this.assignment.begin(this.phases, this.trail.variables);
    this.literalCount = 0;
    this.budget.open(this.isBeforeSearch ? EARLY_COSTS * cost : MIN_TICKS);
    this.occurrences.begin(Tag.Rank);
    return true;
  }

  step(): boolean {
    if (!this.occurrences.isReady()) this.occurrences.build();
    else if (this.assignment.clauseCount < this.occurrences.members.size) this.evaluateSome();
    else if (this.assignment.broken.size === 0 || this.progress.isStuck()) return this.end();
    else if (!this.budget.isSpent() || this.takeOvertime()) this.flipSome();
    else return this.end();
    return true;
  }

  private evaluateSome(): void {
    const assignment = this.assignment;
    const count = this.occurrences.members.size;
    const lastTick = this.statistics.ticks + TICKS_PER_STEP;
    while (assignment.clauseCount < count && this.statistics.ticks < lastTick)
      this.literalCount += assignment.evaluateNext();
    this.progress.begin(assignment.broken.size);
  }

  /** Returns whether the walk may take one more step. */
  private takeOvertime(): boolean {
    const allowed = Math.sqrt(OVERTIME_TICKS * this.budget.searched());
    const isCircuit = this.statistics.eliminatedGates > CIRCUIT_SHARE * this.trail.variables;
    if (isCircuit || !this.progress.isPromising() || this.spentOvertime >= allowed) return false;
    this.spentOvertime += TICKS_PER_STEP;
    return true;
  }

  private flipSome(): void {
    const assignment = this.assignment;
    const usualBase = baseFor(this.literalCount / assignment.clauseCount);
    const isGreedy = this.statistics.flips % FLIPS_PER_CYCLE < GREEDY_FLIPS;
    this.setBase(isGreedy ? Math.max(usualBase, GREEDY_BASE) : usualBase);
    const lastTick = this.statistics.ticks + TICKS_PER_STEP;
    while (assignment.broken.size > 0 && this.statistics.ticks < lastTick) {
      const literal = this.pickLiteral();
      assignment.flip(literal);
      if (this.isUnsaved[variableOf(literal)] === 0) this.unsaved.push(variableOf(literal));
      this.isUnsaved[variableOf(literal)] = 1;
      if (this.progress.noteFlip(assignment.broken.size) && !this.isBeforeSearch) this.savePhases();
    }
  }

  private end(): boolean {
    if (this.assignment.broken.size === 0) {
      // The search follows these phases to the model, unless another pass changes the formula first.
      this.savePhases();
      this.agenda.cancel();
    }
    while (this.unsaved.size > 0) this.isUnsaved[this.unsaved.pop()] = 0;
    if (!this.isBeforeSearch) this.phases.aimAtSaved();
    this.occurrences.end();
    return false;
  }

  private setBase(base: f64): void {
    if (base === this.base) return;
    this.base = base;
    this.weights[0] = 1;
    for (let breaks = 1; breaks <= MAX_BREAKS; breaks++)
      this.weights[breaks] = this.weights[breaks - 1] / base;
  }

  private pickLiteral(): i32 {
    const broken = this.assignment.broken;
    const ref = this.occurrences.members.get(broken.get(this.random.below(broken.size)));
    const size = this.clauses.size(ref);
    let total: f64 = 0;
    for (let index = 0; index < size; index++) total += this.weightOf(this.clauses.literal(ref, index));
    this.statistics.ticks += size >> 2;
    let rest = total * this.random.fraction();
    let index = 0;
    for (; index < size - 1; index++) {
      rest -= this.weightOf(this.clauses.literal(ref, index));
      if (rest < 0) break;
    }
    return this.clauses.literal(ref, index);
  }

  // @inline
  private weightOf(literal: i32): f64 {
    return this.weights[smaller(this.assignment.breakCount(variableOf(literal)), MAX_BREAKS)];
  }

  private savePhases(): void {
    while (this.unsaved.size > 0) {
      const variable = this.unsaved.pop();
      this.isUnsaved[variable] = 0;
      this.phases.set(variable, this.assignment.isTrue(positive(variable)) ? Phase.True : Phase.False);
    }
  }
}
