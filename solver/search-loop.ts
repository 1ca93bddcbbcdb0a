// The search loop. Each turn does one bounded piece of work, so the loop can pause between any
// two, and where it pauses has no effect on the run.

import type { IntStack } from "../wasm/int-stack.js";
import { ASSERTING, clockSeconds } from "../wasm/target.js";
import { Analyzer } from "./learning/analyze.js";
import { Cone } from "./learning/cone.js";
import { Tiers } from "./learning/tiers.js";
import type { Observer } from "./observer.js";
import type { Options } from "./options.js";
import { Rephaser } from "./rephase.js";
import { Simplifier } from "./schedule.js";
import { Assumptions } from "./search/assume.js";
import { Constraint } from "./search/constraint.js";
import { Decider } from "./search/decide.js";
import { Exchange } from "./search/exchange.js";
import { Learner } from "./search/learn.js";
import { LiteralOrder } from "./search/literal-order.js";
import { ModeSwitcher } from "./search/mode.js";
import { Phases } from "./search/phases.js";
import { Preferences } from "./search/prefer.js";
import { Reducer } from "./search/reduce.js";
import { Restarter } from "./search/restart.js";
import { StackShrinker } from "./search/stack-shrink.js";
import { Agenda } from "./simplification/agenda.js";
import { Cleaner } from "./simplification/clean.js";
import { Lcm } from "./simplification/vivify/lcm.js";
import { LcmVivifier } from "./simplification/vivify/lcm-vivifier.js";
import { NO_CLAUSE } from "./state/clauses.js";
import type { Collector } from "./state/collector.js";
import { negated } from "./state/literal.js";
import type { Proof } from "./state/proof.js";
import { Propagator } from "./state/propagate.js";
import type { ReconstructionStack } from "./state/reconstruction.js";
import type { State } from "./state/state.js";
import type { Trail } from "./state/trail.js";
import type { Statistics } from "./statistics.js";

/**
 * Minimizing a clause and collecting its hints may each walk the whole trail. This is not counted in the
 * ticks, since they steer the search. Instead, the next pause comes one tick sooner for every 2^5 literals.
 */
const TRAIL_SHIFT = 5;

export enum SearchResult {
  Paused,
  Satisfiable,
  Unsatisfiable,
  /** Unsatisfiable under the assumptions. */
  Failed,
  /** The assumptions falsify the constraint. */
  ConstraintFailed,
  /** No work is under way, so the engine can take new variables, clauses and assumptions. It is after any answer too. */
  Idle,
  ConflictLimit,
  IdLimit,
}

export class Search {
  readonly assumptions: Assumptions;
  readonly constraint: Constraint;
  readonly preferences: Preferences;
  readonly simplifier: Simplifier;
  readonly decider: Decider;
  readonly exchange: Exchange;
  readonly propagator: Propagator;
  readonly reducer: Reducer;
  private readonly trail: Trail;
  private readonly proof: Proof;
  private readonly collector: Collector;
  private readonly reconstruction: ReconstructionStack;
  private readonly options: Options;
  private readonly statistics: Statistics;
  private readonly restarter: Restarter;
  private readonly stackShrinker: StackShrinker;
  private readonly learner: Learner;
  private readonly modes: ModeSwitcher;
  private readonly rephaser: Rephaser;
  private readonly agenda: Agenda;
  private readonly cleaner: Cleaner;
  private readonly lcm: Lcm;

  constructor(
    private readonly state: State,
    private readonly observer: Observer,
  ) {
    const clauses = state.clauses;
    const watches = state.watches;
    const trail = state.trail;
    const proof = state.proof;
    const collector = state.collector;
    const options = state.options;
    const statistics = state.statistics;
    const tiers = new Tiers();
    const analyzer = new Analyzer(clauses, trail, tiers);
    const agenda = new Agenda(statistics);
    const cleaner = new Cleaner(clauses, trail, proof, collector, statistics);
    const phases = new Phases(trail);
    const cone = new Cone(clauses, trail);
    const propagator = new Propagator(clauses, watches, trail, proof, statistics);
    const decider = new Decider(trail, phases, options, statistics);
    const restarter = new Restarter(trail, decider, statistics);
    const stackShrinker = new StackShrinker(trail, decider, options, statistics);
    const order = new LiteralOrder(trail, decider, options.vivifyOrder, options.seed);
    const vivifier = new LcmVivifier(
      clauses,
      watches,
      trail,
      proof,
      propagator,
      cone,
      order,
      observer,
      statistics,
    );
    const assumptions = new Assumptions(trail, proof, cone, statistics);
    const simplifier = new Simplifier(
      state,
      agenda,
      cleaner,
      decider,
      assumptions,
      propagator,
      analyzer,
      cone,
      phases,
      tiers,
      observer,
    );
    this.trail = trail;
    this.proof = proof;
    this.collector = collector;
    this.reconstruction = state.reconstruction;
    this.options = options;
    this.statistics = statistics;
    this.agenda = agenda;
    this.cleaner = cleaner;
    this.simplifier = simplifier;
    this.assumptions = assumptions;
    this.constraint = new Constraint(clauses, trail, proof, cone, assumptions, decider, statistics);
    this.preferences = new Preferences(trail, phases, statistics);
    this.exchange = new Exchange(clauses, watches, trail, proof, collector, state.reconstruction, statistics);
    this.propagator = propagator;
    this.decider = decider;
    this.restarter = restarter;
    this.stackShrinker = stackShrinker;
    this.learner = new Learner(
      clauses,
      watches,
      trail,
      proof,
      collector,
      analyzer,
      decider,
      restarter,
      stackShrinker,
      observer,
      options,
      statistics,
    );
    this.reducer = new Reducer(clauses, trail, proof, collector, tiers, options, statistics);
    this.modes = new ModeSwitcher(decider, options, statistics);
    this.rephaser = new Rephaser(decider, phases, simplifier, options, statistics);
    this.lcm = new Lcm(clauses, decider, vivifier, options, statistics);
    // The first turns will watch whatever has been loaded by then.
    collector.rebuild();
  }

  /** The first `count` literals are the next call's assumptions, and the others its constraint, if it has one. */
  ask(literals: IntStack, count: i32, hasConstraint: boolean): void {
    const constraint = this.constraint;
    if (this.exchange.hasImports()) this.decider.backtrack(0);
    this.assumptions.replace(literals.items, count);
    constraint.isGiven = hasConstraint;
    constraint.literals.clear();
    for (let index = count; index < literals.size; index++) constraint.literals.push(literals.get(index));
    if (hasConstraint || !this.assumptions.areHeld()) this.decider.backtrack(this.assumptions.level());
  }

  /**
   * Propagates the assumptions, and neither searches nor learns. Without a conflict, the result is ConstraintFailed for
   * the constraint that negates the trail. So its claim is that the assumptions imply the trail.
   */
  propagateAssumptions(): SearchResult {
    const trail = this.trail;
    this.decider.backtrack(this.assumptions.level());
    while (!this.proof.isRefuted) {
      if (this.propagator.isDue()) {
        const conflict = this.propagator.propagate();
        if (conflict === NO_CLAUSE) continue;
        if (trail.decisionLevel === 0) this.proof.refute(conflict);
        else {
          this.assumptions.failAt(conflict);
          this.decider.backtrack(trail.decisionLevel - 1);
          return SearchResult.Failed;
        }
      } else if (!this.assumptions.isDue()) {
        for (let at = 0; at < trail.size; at++) this.constraint.literals.push(negated(trail.literals[at]));
        this.constraint.fail();
        return SearchResult.ConstraintFailed;
      } else if (!this.assumptions.decide()) return SearchResult.Failed;
    }
    return SearchResult.Unsatisfiable;
  }

  /** With `onlySettles`, it finishes the work under way and stops. */
  run(ticks: f64, conflictLimit: f64, onlySettles: boolean): SearchResult {
    const start = this.options.profile ? clockSeconds() : 0;
    const result = this.runUntil(this.statistics.ticks + ticks, conflictLimit, onlySettles);
    if (this.options.profile) this.statistics.searchSeconds += clockSeconds() - start;
    return result;
  }

  private runUntil(pauseAtTick: f64, conflictLimit: f64, onlySettles: boolean): SearchResult {
    while (!this.proof.isRefuted) {
      if (this.statistics.ticks >= pauseAtTick) return SearchResult.Paused;
      if (this.proof.isShortOfIds(0)) return SearchResult.IdLimit;

      if (this.collector.isRunning()) this.collect();
      else if (this.collector.isSuspended) this.agenda.step();
      else if (this.propagator.isDue()) {
        const conflict = this.propagator.propagate();
        if (conflict === NO_CLAUSE) continue;
        if (this.trail.decisionLevel === 0) this.proof.refute(conflict);
        else if (this.statistics.conflicts >= conflictLimit) return this.giveUp();
        else {
          pauseAtTick -= (this.trail.size - this.trail.rootSize()) >> TRAIL_SHIFT;
          this.learner.learnFrom(conflict);
        }
      } else if (this.agenda.isRunning()) this.agenda.step();
      else if (this.lcm.isRunning()) this.vivify();
      else if (onlySettles) return SearchResult.Idle;
      else if (this.trail.decisionLevel === 0 && this.exchange.hasImports()) this.exchange.importSome();
      else if (this.cleaner.isDue()) this.agenda.add(this.cleaner);
      else if (this.simplifier.isDue()) this.simplifier.schedule();
      else if (this.assumptions.isDue()) {
        if (!this.assumptions.decide()) return SearchResult.Failed;
      } else if (this.constraint.isDue()) {
        if (!this.constraint.decide()) return SearchResult.ConstraintFailed;
      } else if (this.trail.isComplete()) return this.satisfy();
      else if (this.stackShrinker.hasDecision()) this.stackShrinker.decide();
      else if (this.reducer.isDue()) this.reducer.reduce();
      else if (this.modes.isDue()) this.switchMode();
      else if (this.restarter.isDue()) this.restart();
      else if (this.rephaser.isDue()) this.rephaser.rephase();
      else if (this.preferences.isDue()) this.preferences.decide();
      else this.decider.decide(this.assumptions.level());
    }
    return SearchResult.Unsatisfiable;
  }

  private collect(): void {
    this.collector.step();
    if (ASSERTING && !this.collector.isRunning()) this.observer.passEnded(this.state);
  }

  private vivify(): void {
    this.lcm.step();
    if (ASSERTING && !this.lcm.isRunning()) this.observer.passEnded(this.state);
  }

  private satisfy(): SearchResult {
    this.reconstruction.completeModel();
    return SearchResult.Satisfiable;
  }

  private giveUp(): SearchResult {
    this.decider.backtrack(0);
    return SearchResult.ConflictLimit;
  }

  private restart(): void {
    this.restarter.restart(this.assumptions.level());
    if (this.exchange.hasImports()) this.decider.backtrack(0);
    this.exchange.exportNew();
    if (ASSERTING) this.observer.passEnded(this.state);
    this.lcm.beginIfDue();
  }

  private switchMode(): void {
    this.modes.switchMode();
    this.restarter.reset();
    this.lcm.beginIfDue();
  }
}
