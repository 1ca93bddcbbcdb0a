// The pass of subsumption and bounded variable elimination. Variables are tried cheapest first, in
// rounds, until none is left whose clauses have changed. Once a pass gets that far within its
// budget, a later pass may let an elimination add more clauses.

import { Sorter } from "../../../wasm/sorter.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, larger, newInts, smaller, toFloat } from "../../../wasm/target.js";
import type { Options } from "../../options.js";
import type { Clauses } from "../../state/clauses.js";
import { CORE_GLUE, FIRST_CLAUSE } from "../../state/clauses.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { ReconstructionStack } from "../../state/reconstruction.js";
import type { PerVariable, Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import type { Subsumer } from "../subsume.js";
import type { Resolver } from "./resolve.js";

const SHARE: f64 = 0.1;
const SUBSUMPTION_SHARE: f64 = 0.05;
/** The first pass gets this many ticks for each word of the arena, since no search has earned it any yet. */
const FIRST_TICKS_PER_WORD: f64 = 10;
const MIN_TICKS: f64 = 1e6;
const MAX_OCCURRENCES = 2000;
const MAX_GROWTH = 16;
/** The bound on growth first rises after this many times `simplifyInterval` conflicts. */
const FIRST_RAISE_INTERVALS: f64 = 10;
/** Each later rise waits for twice the conflicts of the one before, and this many intervals more. */
const RAISE_DELAY_INTERVALS: f64 = 5;
const CLAUSES_PER_STEP = 256;
const VARIABLES_PER_STEP = 4096;

enum Stage {
  Subsume,
  Rank,
  Eliminate,
  Purge,
}

export class Eliminator implements Pass, PerVariable {
  /** How many clauses more than it removes an elimination may add. */
  growth: i32 = 0;
  private readonly budget: Budget;
  private readonly subsumptionBudget: Budget;
  private raisesAtConflict: f64;
  private isFirst: boolean = true;
  private stage: Stage = Stage.Subsume;
  /** The next clause of the arena, the next variable to rank, or the next candidate. */
  private cursor: i32 = 0;
  private arenaEnd: i32 = 0;
  private readonly candidates: Sorter = new Sorter();
  /** By variable: its `fingerprint` when its elimination last failed. */
  private failedWith: Ints = newInts(0);

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly reconstruction: ReconstructionStack,
    private readonly occurrences: Occurrences,
    private readonly subsumer: Subsumer,
    private readonly resolver: Resolver,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.budget = new Budget(statistics, SHARE);
    this.subsumptionBudget = new Budget(statistics, SUBSUMPTION_SHARE);
    this.raisesAtConflict = FIRST_RAISE_INTERVALS * options.simplifyInterval;
    trail.track(this);
  }

  grow(variables: i32): void {
    this.failedWith = fittedInts(this.failedWith, variables);
  }

  begin(): boolean {
    if (!this.isFirst && this.budget.earned() < this.occurrences.cost()) return false;
    this.occurrences.begin(Tag.Signature);
    this.subsumer.begin();
    this.arenaEnd = this.clauses.end;
    this.subsumptionBudget.open(this.occurrences.cost() + this.extraTicks());
    this.enter(Stage.Subsume, FIRST_CLAUSE);
    return true;
  }

  step(): boolean {
    if (this.subsumer.catchUp()) return true;
    if (this.stage === Stage.Subsume) this.subsumeNext();
    else if (this.stage === Stage.Rank) this.rankSome();
    else if (this.stage === Stage.Eliminate) this.eliminateNext();
    else return this.purgeSome();
    return true;
  }

  private enter(stage: Stage, cursor: i32): void {
    this.stage = stage;
    this.cursor = cursor;
  }

  private extraTicks(): f64 {
    return MIN_TICKS + (this.isFirst ? FIRST_TICKS_PER_WORD * toFloat(this.arenaEnd) : 0);
  }

  private subsumeNext(): void {
    const clauses = this.clauses;
    const ref = this.cursor;
    if (ref < this.arenaEnd && this.options.subsume && !this.subsumptionBudget.isSpent()) {
      this.cursor = clauses.next(ref);
      if (clauses.glue(ref) <= CORE_GLUE && !this.hasAssignedLiteral(ref)) this.subsumer.subsumeWith(ref);
      return;
    }
    this.budget.open(this.extraTicks());
    this.isFirst = false;
    if (this.options.eliminate) this.beginRound();
    else this.enter(Stage.Purge, this.clauses.end);
  }

  /** Only a learned clause can have one, since units are applied to the listed clauses alone. */
  private hasAssignedLiteral(ref: i32): boolean {
    for (let index = 0; this.clauses.isLearned(ref) && index < this.clauses.size(ref); index++) {
      if (this.trail.isAssigned(variableOf(this.clauses.literal(ref, index)))) return true;
    }
    return false;
  }

  private beginRound(): void {
    this.candidates.clear();
    this.enter(Stage.Rank, 0);
  }

  private rankSome(): void {
    const end = smaller(this.cursor + VARIABLES_PER_STEP, this.trail.variables);
    for (let variable = this.cursor; variable < end; variable++) {
      if (this.isCandidate(variable)) this.candidates.add(this.costOf(variable), variable);
    }
    this.budget.charge((end - this.cursor) >> 2);
    this.cursor = end;
    if (end < this.trail.variables) return;
    this.candidates.sort();
    this.enter(Stage.Eliminate, 0);
  }

  private eliminateNext(): void {
    if (this.candidates.size === 0) this.raiseGrowthIfDue();
    if (this.candidates.size === 0 || this.budget.isSpent() || this.occurrences.isOvergrown()) {
      this.enter(Stage.Purge, this.clauses.firstLearned);
      return;
    }
    const rankedCost = this.candidates.key(this.cursor);
    const variable = this.candidates.item(this.cursor++);
    if (this.cursor === this.candidates.size) this.beginRound();
    // A variable whose cost has risen since it was ranked waits for the next round.
    if (!this.isCandidate(variable) || this.costOf(variable) > rankedCost) return;
    if (!this.resolver.eliminate(variable, this.growth))
      this.failedWith[variable] = this.fingerprint(variable);
  }

  /**
   * A higher bound also removes variables that short proofs need, such as those of a sequential counter.
   * So the search gets ever longer to find such a proof first.
   */
  private raiseGrowthIfDue(): void {
    if (this.statistics.conflicts < this.raisesAtConflict) return;
    this.growth = smaller(larger(1, 2 * this.growth), MAX_GROWTH);
    this.raisesAtConflict = 2 * this.raisesAtConflict + RAISE_DELAY_INTERVALS * this.options.simplifyInterval;
  }

  private isCandidate(variable: i32): boolean {
    if (!this.reconstruction.mayDeactivate(variable)) return false;
    const count = this.occurrences.frequency(variable);
    return count <= MAX_OCCURRENCES && this.fingerprint(variable) !== this.failedWith[variable];
  }

  private costOf(variable: i32): i32 {
    const positives = this.occurrences.count(positive(variable));
    const negatives = this.occurrences.count(negated(positive(variable)));
    return positives * negatives + positives + negatives;
  }

  /** The bound and the variable's counts, never 0. While they stay the same, another try is likely to fail. */
  private fingerprint(variable: i32): i32 {
    const positives = this.occurrences.count(positive(variable));
    const negatives = this.occurrences.count(negated(positive(variable)));
    if (ASSERTING) invariant((positives | negatives) >> 12 === 0, "each count fits its twelve bits");
    return ((this.growth + 1) << 24) | (positives << 12) | negatives;
  }

  /** Deletes the learned clauses that name an eliminated variable. */
  private purgeSome(): boolean {
    const clauses = this.clauses;
    for (let count = 0; count < CLAUSES_PER_STEP && this.cursor < clauses.end; count++) {
      const ref = this.cursor;
      this.cursor = clauses.next(ref);
      if (clauses.isLearned(ref) && !clauses.isGarbage(ref) && this.reconstruction.isObsolete(ref))
        this.proof.delete(ref);
    }
    this.budget.charge(CLAUSES_PER_STEP);
    if (this.cursor < clauses.end) return true;
    this.occurrences.end();
    return false;
  }
}
