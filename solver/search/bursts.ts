// Now and then, for a few conflicts, focused mode decides variables at random. Its queue otherwise
// keeps the search among the same variables, which may be far from any model.

import type { Options } from "../options.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import { Random } from "./random.js";

/** A burst takes this share of the conflicts until the next one. */
const SHARE: f64 = 0.0025;
/** Bursts start this many times `modeInterval` conflicts apart. More of them cost refutations time. */
const MODE_INTERVALS: f64 = 4;
/** Where nearly all variables are assigned, finding a free one by chance would take too long. */
const MAX_TRIES = 20;

export class RandomBursts {
  private readonly random: Random;
  private count: f64 = 0;
  private dueAtConflict: f64;
  private endsAtConflict: f64 = 0;

  constructor(
    private readonly trail: Trail,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.random = new Random(options.seed);
    this.dueAtConflict = 0.5 * options.modeInterval;
  }

  /** During a burst, a random unassigned variable. Otherwise `usual`. */
  choose(usual: i32, assumptionLevels: i32): i32 {
    const trail = this.trail;
    const statistics = this.statistics;
    if (trail.decisionLevel <= assumptionLevels && this.isDue()) this.begin();
    if (statistics.conflicts >= this.endsAtConflict) return usual;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const variable = this.random.below(trail.variables);
      if (trail.isAssigned(variable)) continue;
      statistics.randomDecisions++;
      return variable;
    }
    return usual;
  }

  private isDue(): boolean {
    return this.options.randomDecisions && this.statistics.conflicts >= this.dueAtConflict;
  }

  private begin(): void {
    const growth = Math.sqrt(Math.sqrt(1 + ++this.count / 8));
    const interval = growth * MODE_INTERVALS * this.options.modeInterval;
    this.dueAtConflict = this.statistics.conflicts + interval;
    this.endsAtConflict = this.statistics.conflicts + SHARE * interval;
  }
}
