// Now and then stable mode replaces the saved phases: with the best ones seen, to dig deeper
// there; with those that local search finds; and with all false or all true, to look elsewhere.

import type { Options } from "./options.js";
import type { Simplifier } from "./schedule.js";
import type { Decider } from "./search/decide.js";
import type { Phases } from "./search/phases.js";
import { Phase } from "./search/phases.js";
import type { Statistics } from "./statistics.js";

export class Rephaser {
  private turn: i32 = 0;
  private dueAtConflict: f64;

  constructor(
    private readonly decider: Decider,
    private readonly phases: Phases,
    private readonly simplifier: Simplifier,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.dueAtConflict = options.rephaseInterval;
  }

  isDue(): boolean {
    return this.decider.isStable && this.statistics.conflicts > this.dueAtConflict;
  }

  rephase(): void {
    const count = ++this.statistics.rephases;
    this.dueAtConflict = this.statistics.conflicts + (count + 1) * this.options.rephaseInterval;
    // Backtracking saves phases, so it must come first.
    this.decider.backtrack(0);
    if (this.turn === 2) this.phases.resetTo(Phase.False);
    else if (this.turn === 5) this.phases.resetTo(Phase.True);
    else if (this.turn % 3 === 1 && this.options.walk) this.simplifier.scheduleWalk();
    else this.phases.resetToBest();
    this.turn = (this.turn + 1) % 6;
  }
}
