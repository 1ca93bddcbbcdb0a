// When each pass runs: in rounds that grow further apart. A pass keeps its own budget, a share of the search's ticks,
// and is skipped while that is too small.
//
// A small formula gets its first round at once. On a large one a round takes seconds, in which the search alone often
// finishes. So before each round the search gets about as many ticks as that round will take.

import { ASSERTING, toFloat } from "../wasm/target.js";
import type { Analyzer } from "./learning/analyze.js";
import type { Cone } from "./learning/cone.js";
import type { Tiers } from "./learning/tiers.js";
import type { Observer } from "./observer.js";
import type { Options } from "./options.js";
import { Method, Reasoning } from "./reasoning.js";
import type { Assumptions } from "./search/assume.js";
import type { Decider } from "./search/decide.js";
import type { Phases } from "./search/phases.js";
import type { Agenda, Pass } from "./simplification/agenda.js";
import type { Cleaner } from "./simplification/clean.js";
import { Congruence } from "./simplification/congruence/congruence.js";
import { Eliminator } from "./simplification/eliminate/eliminate.js";
import { Resolver } from "./simplification/eliminate/resolve.js";
import { Factorer } from "./simplification/factor/factor.js";
import { FraigPass } from "./simplification/fraig/pass.js";
import { GateFinder } from "./simplification/gates/gate-finder.js";
import { Lucky } from "./simplification/lucky.js";
import { Occurrences } from "./simplification/occurrences.js";
import { Prober } from "./simplification/probe.js";
import { Prover } from "./simplification/prover.js";
import { Substituter } from "./simplification/substitute/substitute.js";
import { Subsumer } from "./simplification/subsume.js";
import { ReasoningPass } from "./simplification/sums/reasoning-pass.js";
import { Sweeper } from "./simplification/sweep/sweep.js";
import { TierVivifier } from "./simplification/vivify/tiered.js";
import { Vivifier } from "./simplification/vivify/vivifier.js";
import { Walker } from "./simplification/walk/walk.js";
import type { Propagator } from "./state/propagate.js";
import type { State } from "./state/state.js";
import type { Statistics } from "./statistics.js";

/** Above this cost the first round skips sweeping, and elimination too unless the search has had a turn. */
const SMALL_FORMULA_TICKS: f64 = 20000;
/** Sweeping pays for its occurrence lists only with the budget of several rounds. */
const ROUNDS_PER_SWEEP = 3;
/** The first round takes about so many times the cost of building the occurrence lists. */
const ROUND_COSTS: f64 = 8;
/** A round of up to so many ticks need not wait for the search. */
const FREE_TICKS: f64 = 4e6;
/**
 * Conflicts can be so slow that the next round would be minutes away. So it also comes once the search has had this
 * many ticks for each round so far, and so many times those that it is owed.
 */
const OVERDUE_TICKS: f64 = 3e7;
const OVERDUE_FACTOR: f64 = 2;
/** Many short calls have few conflicts, and each pays for every variable. So after so many, the first rounds come sooner. */
const MANY_CALLS: f64 = 50;
const EARLY_OVERDUE_TICKS: f64 = 1e6;

/** Tells the observer when a pass has ended, unless a collection follows, whose end is reported instead. */
class ObservedPass implements Pass {
  constructor(
    private readonly pass: Pass,
    private readonly state: State,
    private readonly observer: Observer,
  ) {}

  begin(): boolean {
    return this.pass.begin();
  }

  step(): boolean {
    const hasMore = this.pass.step();
    if (!hasMore && !this.state.collector.isRunning()) this.observer.passEnded(this.state);
    return hasMore;
  }
}

/** Ends a round. Most variables of a circuit are soon gone, and the decision queue would keep walking over them. */
class Tidying implements Pass {
  constructor(private readonly decider: Decider) {}

  begin(): boolean {
    this.decider.tidy();
    return false;
  }

  step(): boolean {
    return false;
  }
}

export class Simplifier {
  private readonly occurrences: Occurrences;
  private readonly options: Options;
  private readonly statistics: Statistics;
  private readonly lucky: Lucky;
  private readonly walker: Walker;
  private readonly cliques: ReasoningPass;
  private readonly counting: ReasoningPass;
  private readonly assumedCounting: ReasoningPass;
  private readonly parity: ReasoningPass;
  private readonly assumedParity: ReasoningPass;
  private readonly congruence: Congruence;
  private readonly fraig: FraigPass;
  private readonly substituter: Substituter;
  private readonly prober: Prober;
  private readonly vivifier: TierVivifier;
  private readonly sweeper: Sweeper;
  private readonly eliminator: Eliminator;
  private readonly factorer: Factorer;
  /** Variable addition seldom helps a large formula, so there it waits for the second round. */
  private firstFactoring: i32 = 0;
  private hasTriedLuck: boolean = false;
  // The ticks when the last round began.
  private searchedBefore: f64 = 0;
  private simplifiedBefore: f64 = 0;
  private rounds: i32 = 0;
  private dueAtConflict: f64 = 0;

  constructor(
    private readonly state: State,
    private readonly agenda: Agenda,
    private readonly cleaner: Cleaner,
    private readonly decider: Decider,
    private readonly assumptions: Assumptions,
    propagator: Propagator,
    analyzer: Analyzer,
    cone: Cone,
    phases: Phases,
    tiers: Tiers,
    private readonly observer: Observer,
  ) {
    const clauses = state.clauses;
    const watches = state.watches;
    const trail = state.trail;
    const proof = state.proof;
    const reconstruction = state.reconstruction;
    const options = state.options;
    const statistics = state.statistics;
    const occurrences = new Occurrences(clauses, watches, trail, state.collector, statistics);
    const prover = new Prover(clauses, trail, proof, statistics);
    const finder = new GateFinder(clauses, trail, occurrences, statistics);
    const subsumer = new Subsumer(clauses, trail, proof, occurrences, prover, options.subsume, statistics);
    const resolver = new Resolver(
      clauses,
      trail,
      proof,
      reconstruction,
      occurrences,
      finder,
      prover,
      options.eliminateGates,
      statistics,
    );
    const vivifier = new Vivifier(clauses, watches, trail, proof, propagator, cone, statistics);
    this.occurrences = occurrences;
    this.options = options;
    this.statistics = statistics;
    this.lucky = new Lucky(trail, propagator, decider, agenda, statistics);
    this.walker = new Walker(clauses, trail, occurrences, phases, agenda, options.seed, statistics);
    const cliques = new Reasoning(Method.Cliques, state, propagator, cone, phases, prover);
    const counting = new Reasoning(Method.Counting, state, propagator, cone, phases, prover);
    const parity = new Reasoning(Method.Parity, state, propagator, cone, phases, prover);
    this.cliques = new ReasoningPass(cliques, false, state, assumptions, propagator, agenda);
    this.counting = new ReasoningPass(counting, false, state, assumptions, propagator, agenda);
    this.assumedCounting = new ReasoningPass(counting, true, state, assumptions, propagator, agenda);
    this.parity = new ReasoningPass(parity, false, state, assumptions, propagator, agenda);
    this.assumedParity = new ReasoningPass(parity, true, state, assumptions, propagator, agenda);
    this.congruence = new Congruence(trail, proof, occurrences, finder, prover, statistics);
    this.fraig = new FraigPass(state, occurrences, finder, prover);
    this.substituter = new Substituter(
      clauses,
      watches,
      trail,
      proof,
      state.collector,
      reconstruction,
      prover,
      statistics,
    );
    this.prober = new Prober(watches, trail, proof, propagator, analyzer, statistics);
    this.vivifier = new TierVivifier(clauses, trail, tiers, vivifier, statistics);
    this.sweeper = new Sweeper(
      clauses,
      trail,
      proof,
      reconstruction,
      occurrences,
      subsumer,
      prover,
      statistics,
    );
    const eliminator = new Eliminator(
      clauses,
      trail,
      proof,
      reconstruction,
      occurrences,
      subsumer,
      resolver,
      options,
      statistics,
    );
    this.eliminator = eliminator;
    this.factorer = new Factorer(clauses, trail, proof, occurrences, eliminator, statistics);
  }

  isDue(): boolean {
    if (this.statistics.ticks < toFloat(this.options.simplifyDelay)) return false;
    const searched = this.searchTicks() - this.searchedBefore;
    if (this.statistics.conflicts >= this.dueAtConflict)
      return !this.hasTriedLuck || searched >= this.searchOwed();
    return searched >= this.overdueTicks() && searched >= OVERDUE_FACTOR * this.searchOwed();
  }

  private overdueTicks(): f64 {
    const rounds = toFloat(this.rounds);
    if (this.assumptions.replacements < MANY_CALLS) return rounds * OVERDUE_TICKS;
    return rounds * Math.min(OVERDUE_TICKS, rounds * rounds * EARLY_OVERDUE_TICKS);
  }

  private searchOwed(): f64 {
    const simplified = this.statistics.simplificationTicks - this.simplifiedBefore;
    return Math.max(ROUND_COSTS * this.occurrences.cost(), simplified) - FREE_TICKS;
  }

  private searchTicks(): f64 {
    return this.statistics.ticks - this.statistics.simplificationTicks;
  }

  schedule(): void {
    const options = this.options;
    if (!this.hasTriedLuck) {
      this.hasTriedLuck = true;
      if (options.lucky) this.add(this.lucky);
      if (!this.isDue()) {
        this.firstFactoring = 1;
        return;
      }
    }
    const round = this.rounds++;
    this.searchedBefore = this.searchTicks();
    this.simplifiedBefore = this.statistics.simplificationTicks;
    this.dueAtConflict = this.statistics.conflicts + toFloat(this.rounds) * options.simplifyInterval;
    // Variable addition can make a formula much harder for local search, so that has a try beforehand.
    if (round === this.firstFactoring && options.walk && this.mayFactor()) this.scheduleWalk();
    if (options.simplify) this.scheduleBeforeVivifying();
    if (round > 0 && options.vivify === "full") this.addAfterCleaning(this.vivifier);
    if (options.simplify) this.scheduleAfterVivifying(round);
    if (options.simplify && round > 0) this.add(new Tidying(this.decider));
  }

  /** A round for its own sake: it seeks no model, and leaves nothing for later. */
  scheduleWhole(): void {
    if (this.options.simplify) {
      this.scheduleBeforeVivifying();
      this.scheduleAfterVivifying(ROUNDS_PER_SWEEP);
    }
    this.add(this.cleaner);
  }

  private scheduleBeforeVivifying(): void {
    const options = this.options;
    const hasAssumptions = this.assumptions.literals.size > 0;
    if (options.count) {
      this.addAfterCleaning(this.counting);
      this.addAfterCleaning(this.cliques);
      if (hasAssumptions) this.add(this.assumedCounting);
    }
    if (options.congruence) this.addAfterCleaning(this.congruence);
    if (options.substitute) this.add(this.substituter);
    if (options.fraig) {
      this.addAfterCleaning(this.fraig);
      if (options.substitute) this.add(this.substituter);
    }
    if (options.parity) {
      this.addAfterCleaning(this.parity);
      if (hasAssumptions) this.add(this.assumedParity);
    }
    if (options.probe) this.add(this.prober);
  }

  private scheduleAfterVivifying(round: i32): void {
    const options = this.options;
    const isDeferred = round === 0 && this.occurrences.cost() > SMALL_FORMULA_TICKS;
    if (options.sweep && !isDeferred && round % ROUNDS_PER_SWEEP === 0) {
      this.addAfterCleaning(this.sweeper);
      if (options.substitute) this.add(this.substituter);
    }
    if (this.mayFactor() && round >= this.firstFactoring) this.addAfterCleaning(this.factorer);
    const hasSearched = this.statistics.conflicts > 0;
    if ((options.subsume || options.eliminate) && (!isDeferred || hasSearched))
      this.addAfterCleaning(this.eliminator);
  }

  private mayFactor(): boolean {
    return this.options.simplify && this.options.factor && this.state.proof.variables.mayExtend();
  }

  scheduleWalk(): void {
    this.addAfterCleaning(this.walker);
  }

  private addAfterCleaning(pass: Pass): void {
    this.add(this.cleaner);
    this.add(pass);
  }

  private add(pass: Pass): void {
    this.decider.backtrack(0);
    if (ASSERTING) this.agenda.add(new ObservedPass(pass, this.state, this.observer));
    else this.agenda.add(pass);
  }
}
