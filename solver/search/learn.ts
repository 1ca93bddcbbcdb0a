// What the search does with a conflict: deduce a clause, shorten it, prove it, backtrack, and
// assign its first literal if that is now implied.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, clockSeconds, invariant } from "../../wasm/target.js";
import type { Analyzer } from "../learning/analyze.js";
import { BinaryMinimizer } from "../learning/binary.js";
import { Derivation } from "../learning/derivation.js";
import { EagerSubsumer } from "../learning/eager.js";
import { Shortener } from "../learning/shorten.js";
import { OnTheFlyStrengthener } from "../learning/strengthen.js";
import type { Observer } from "../observer.js";
import type { Options } from "../options.js";
import type { Clauses } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import { variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";
import type { Decider } from "./decide.js";
import type { Restarter } from "./restart.js";
import type { StackShrinker } from "./stack-shrink.js";
import { NO_LEVEL } from "./stack-shrink.js";

const MAX_DECISION_RATE: f64 = 10;

export class Learner {
  /** Once shortened, it is ordered highest level first. */
  private readonly clause: IntStack = new IntStack();
  private readonly derivation: Derivation;
  private readonly shortener: Shortener;
  private readonly binaryMinimizer: BinaryMinimizer;
  private readonly eagerSubsumer: EagerSubsumer;
  private readonly strengthener: OnTheFlyStrengthener;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    proof: Proof,
    collector: Collector,
    private readonly analyzer: Analyzer,
    private readonly decider: Decider,
    private readonly restarter: Restarter,
    private readonly stackShrinker: StackShrinker,
    private readonly observer: Observer,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    const derivation = new Derivation(clauses, proof, analyzer.chain, options.stages);
    this.derivation = derivation;
    this.shortener = new Shortener(clauses, trail, derivation, options, statistics);
    this.binaryMinimizer = new BinaryMinimizer(watches, trail);
    this.eagerSubsumer = new EagerSubsumer(clauses, watches, trail, proof, collector, statistics);
    this.strengthener = new OnTheFlyStrengthener(clauses, watches, trail, proof, statistics);
  }

  learnFrom(conflict: i32): void {
    const conflictLevel = this.analyzer.levelOf(conflict);
    if (this.analyzer.isMissedImplication(conflict, conflictLevel)) {
      // Backtracking queues its false watch for propagation again, which then finds it unit.
      this.statistics.missedImplications++;
      this.decider.backtrack(conflictLevel - 1);
      return;
    }
    this.statistics.conflicts++;
    const id = this.deriveClause(conflict, conflictLevel);
    if (ASSERTING) invariant(this.trail.falsifies(this.clause), "the learned clause is false");
    if (ASSERTING) invariant(this.levelAt(0) === conflictLevel, "the first UIP comes first");
    if (ASSERTING) invariant(this.clause.size === 1 || this.levelAt(1) < conflictLevel, "the clause asserts");
    const glue = this.glue();
    this.analyzer.addLearned(this.clause);
    if (this.bumpsReasonSide()) this.analyzer.addReasonSide(this.clause);
    this.decider.noteConflict(this.analyzer.analyzed, conflictLevel);
    this.restarter.noteGlue(glue);
    if (this.options.otfs) this.strengthener.derive(this.analyzer.subsumedReasons, conflict, conflictLevel);
    this.decider.backtrack(this.backtrackLevel(glue));
    this.strengthener.replace();
    this.keep(id, glue);
  }

  /** Reason-side bumping is skipped when there are many decisions for each conflict, where it does harm. */
  private bumpsReasonSide(): boolean {
    const statistics = this.statistics;
    return this.options.bumpReasons && statistics.decisions < MAX_DECISION_RATE * statistics.conflicts;
  }

  private deriveClause(conflict: i32, conflictLevel: i32): i32 {
    const clause = this.clause;
    const statistics = this.statistics;
    this.analyzer.deduce(conflict, conflictLevel, clause);
    statistics.deducedLiterals += clause.size;
    statistics.ticks += this.analyzer.analyzed.size;
    this.derivation.begin(clause);

    const start = this.options.profile ? clockSeconds() : 0;
    this.shortener.shorten(clause);
    this.observer.shortened(conflict, clause);
    if (this.options.binaryMinimize) this.minimizeWithBinaries();
    if (this.options.profile) statistics.shorteningSeconds += clockSeconds() - start;
    statistics.learnedLiterals += clause.size;

    const id = this.derivation.finish(clause);
    this.binaryMinimizer.restoreReasons();
    return id;
  }

  private minimizeWithBinaries(): void {
    const clause = this.clause;
    const size = clause.size;
    this.binaryMinimizer.minimize(clause, this.glue());
    this.statistics.binaryMinimizedLiterals += size - clause.size;
    if (clause.size < size) this.derivation.noteChange(clause, Origin.binaryMinimized);
  }

  private backtrackLevel(glue: i32): i32 {
    const shrunkLevel = this.stackShrinker.consider(this.clause, glue);
    if (shrunkLevel !== NO_LEVEL) return shrunkLevel;
    // A unit always goes to the root, so root literals are never out of order and each has its unit clause.
    if (this.clause.size === 1) return 0;
    const previousLevel = this.levelAt(0) - 1;
    const assertionLevel = this.levelAt(1);
    if (!this.options.chrono || previousLevel - assertionLevel <= this.options.chronoLevels)
      return assertionLevel;
    this.statistics.chronoBacktracks++;
    return previousLevel;
  }

  private keep(id: i32, glue: i32): void {
    const trail = this.trail;
    const asserting = this.clause.get(0);
    if (ASSERTING) invariant(!trail.isAssigned(variableOf(asserting)), "backtracking has unassigned the UIP");
    if (this.clause.size === 1) {
      trail.assignUnit(asserting, id);
      return;
    }
    const ref = this.clauses.allocateLearned(this.clause, id, glue);
    this.watches.attach(ref);
    if (this.options.eagerSubsume) this.eagerSubsumer.subsumeWith(ref, this.clause);
    // Stack shrinking may have left both watches unassigned.
    if (!trail.isFalse(this.clause.get(1))) return;
    trail.assign(asserting, trail.decisionLevel, ref);
    trail.setLevel(variableOf(asserting), this.levelAt(1));
  }

  private glue(): i32 {
    let glue = 1;
    for (let index = 1; index < this.clause.size; index++) {
      if (ASSERTING)
        invariant(this.levelAt(index) <= this.levelAt(index - 1), "the clause is sorted by level");
      glue += this.levelAt(index) !== this.levelAt(index - 1) ? 1 : 0;
    }
    return glue;
  }

  private levelAt(index: i32): i32 {
    return this.trail.level(variableOf(this.clause.get(index)));
  }
}
