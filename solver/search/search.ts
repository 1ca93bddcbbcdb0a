// The search loop. Each turn does one bounded piece of work, so the loop can pause between any
// two, and where it pauses has no effect on the run.

import { clockSeconds } from "../../wasm/target.js";
import { Cone } from "../learning/cone.js";
import { Learner } from "../learning/learn.js";
import type { Observer } from "../observer.js";
import type { Options } from "../options.js";
import { Cleaner } from "../simplification/clean.js";
import { Lcm } from "../simplification/lcm.js";
import { Vivifier } from "../simplification/vivify.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE, NO_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";
import { Assumptions } from "./assume.js";
import { Decider } from "./decide.js";
import { LiteralOrder } from "./literal-order.js";
import { ModeSwitcher } from "./mode.js";
import { Phases } from "./phases.js";
import { Propagator } from "./propagate.js";
import { Reducer } from "./reduce.js";
import { Rephaser } from "./rephase.js";
import { Restarter } from "./restart.js";
import { StackShrinker } from "./stack-shrink.js";

export enum Outcome {
  Paused,
  Satisfiable,
  Unsatisfiable,
  /** Unsatisfiable under the assumptions. */
  Failed,
  /** The engine is at the root level, and can take new variables, clauses and assumptions. */
  Resting,
  ConflictLimit,
  IdLimit,
}

export class Search {
  readonly assumptions: Assumptions;
  /** While this holds, a run only finishes the work under way, and then rests. */
  wantsRest: boolean = false;
  private readonly propagator: Propagator;
  private readonly decider: Decider;
  private readonly restarter: Restarter;
  private readonly stackShrinker: StackShrinker;
  private readonly learner: Learner;
  private readonly reducer: Reducer;
  private readonly modes: ModeSwitcher;
  private readonly rephaser: Rephaser;
  private readonly cleaner: Cleaner;
  private readonly lcm: Lcm;

  constructor(
    clauses: Clauses,
    watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    observer: Observer,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    const phases = new Phases(trail);
    const cone = new Cone(clauses, trail);
    const propagator = new Propagator(clauses, watches, trail, proof, statistics);
    const decider = new Decider(trail, phases, statistics, options.seed);
    const restarter = new Restarter(trail, decider, statistics);
    const stackShrinker = new StackShrinker(trail, decider, options, statistics);
    const order = new LiteralOrder(trail, decider, options.vivifyOrder, options.seed);
    const vivifier = new Vivifier(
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
    this.assumptions = new Assumptions(trail, proof, cone, statistics);
    this.propagator = propagator;
    this.decider = decider;
    this.restarter = restarter;
    this.stackShrinker = stackShrinker;
    this.learner = new Learner(
      clauses,
      watches,
      trail,
      proof,
      decider,
      restarter,
      stackShrinker,
      observer,
      options,
      statistics,
    );
    this.reducer = new Reducer(clauses, trail, proof, collector, options, statistics);
    this.modes = new ModeSwitcher(decider, options, statistics);
    this.rephaser = new Rephaser(decider, phases, options, statistics);
    this.cleaner = new Cleaner(clauses, trail, proof, collector, statistics);
    this.lcm = new Lcm(clauses, decider, vivifier, options, statistics);
    // The first turns will watch whatever has been loaded by then.
    collector.begin(FIRST_CLAUSE);
  }

  run(ticks: f64, conflictLimit: f64): Outcome {
    const start = this.options.profile ? clockSeconds() : 0;
    const outcome = this.runUntil(this.statistics.ticks + ticks, conflictLimit);
    if (this.options.profile) this.statistics.searchSeconds += clockSeconds() - start;
    return outcome;
  }

  private runUntil(pauseAtTick: f64, conflictLimit: f64): Outcome {
    while (!this.proof.isRefuted) {
      if (this.statistics.ticks >= pauseAtTick) return Outcome.Paused;
      if (this.proof.isShortOfIds(0)) return Outcome.IdLimit;

      if (this.collector.isRunning()) this.collector.step();
      else if (this.propagator.isDue()) {
        const conflict = this.propagator.propagate();
        if (conflict === NO_CLAUSE) continue;
        if (this.trail.decisionLevel === 0) this.proof.refute(conflict);
        else if (this.statistics.conflicts >= conflictLimit) return this.stop(Outcome.ConflictLimit);
        else this.learner.learnFrom(conflict);
      } else if (this.cleaner.isRunning()) this.cleaner.step();
      else if (this.lcm.isRunning()) this.lcm.step();
      else if (this.wantsRest) return this.stop(Outcome.Resting);
      else if (this.cleaner.isDue()) this.cleaner.begin();
      else if (this.assumptions.isDue()) {
        if (!this.assumptions.decide()) return this.stop(Outcome.Failed);
      } else if (this.trail.size === this.trail.variables) return Outcome.Satisfiable;
      else if (this.stackShrinker.hasDecision()) this.stackShrinker.decide();
      else if (this.reducer.isDue()) this.reducer.reduce();
      else if (this.modes.isDue()) this.switchMode();
      else if (this.restarter.isDue()) this.restart();
      else if (this.rephaser.isDue()) this.rephaser.rephase();
      else this.decider.decide();
    }
    return Outcome.Unsatisfiable;
  }

  private stop(outcome: Outcome): Outcome {
    this.decider.backtrack(0);
    return outcome;
  }

  private restart(): void {
    this.restarter.restart(this.assumptions.level());
    this.lcm.beginIfDue();
  }

  private switchMode(): void {
    this.modes.switchMode();
    this.restarter.reset();
    this.lcm.beginIfDue();
  }
}
