// Focused mode restarts when recent clauses are worse than usual, judged by their glue.
// Stable mode restarts rarely, on Luby's sequence in Knuth's "reluctant doubling" form.

import { ASSERTING, invariant, toFloat } from "../../wasm/target.js";
import { variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import { Average } from "./average.js";
import type { Decider } from "./decide.js";

const FAST_WINDOW: f64 = 33;
const SLOW_WINDOW: f64 = 100000;
const MARGIN: f64 = 1.1;
const FOCUSED_INTERVAL = 4;
const STABLE_INTERVAL: f64 = 1024;

export class Restarter {
  private readonly fastGlue: Average = new Average(FAST_WINDOW);
  private readonly slowGlue: Average = new Average(SLOW_WINDOW);
  private lastConflict: f64 = 0;
  private lubyRun: i32 = 1;
  private luby: i32 = 1;

  constructor(
    private readonly trail: Trail,
    private readonly decider: Decider,
    private readonly statistics: Statistics,
  ) {}

  /** The conflict's own level is in every clause, so counting it would only damp the swings. */
  noteGlue(glue: i32): void {
    if (this.decider.isStable) return;
    this.fastGlue.add(glue - 1);
    this.slowGlue.add(glue - 1);
  }

  isDue(): boolean {
    const waited = this.statistics.conflicts - this.lastConflict;
    if (this.decider.isStable) return waited >= STABLE_INTERVAL * toFloat(this.luby);
    return waited >= FOCUSED_INTERVAL && this.fastGlue.value() > MARGIN * this.slowGlue.value();
  }

  /** Never backtracks below `floor`, the level of the assumptions. */
  restart(floor: i32): void {
    if (ASSERTING) invariant(floor <= this.trail.decisionLevel, "the assumptions' levels are on the trail");
    this.statistics.restarts++;
    this.lastConflict = this.statistics.conflicts;
    if (this.decider.isStable) this.advanceLuby();
    this.decider.backtrack(this.reusableLevel(floor));
  }

  /** Starts the schedule over, for a new mode. */
  reset(): void {
    this.lastConflict = this.statistics.conflicts;
    this.lubyRun = 1;
    this.luby = 1;
  }

  private advanceLuby(): void {
    if ((this.lubyRun & -this.lubyRun) === this.luby) {
      this.lubyRun++;
      this.luby = 1;
    } else this.luby *= 2;
  }

  /** Trail reuse: keeps the decisions that outrank every unassigned variable, as they would be repeated. */
  private reusableLevel(floor: i32): i32 {
    const trail = this.trail;
    const threshold = this.decider.activity(this.decider.nextVariable());
    let level = floor;
    for (; level < trail.decisionLevel; level++) {
      const decision = trail.literals[trail.start(level + 1)];
      if (this.decider.activity(variableOf(decision)) < threshold) break;
    }
    return level;
  }
}
