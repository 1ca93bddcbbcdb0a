// Alternates focused mode, which restarts often and suits refutations, with stable mode, which
// stays near one assignment and suits models. Stable mode gets as many ticks as focused mode had.

import type { Options } from "../options.js";
import type { Statistics } from "../statistics.js";
import type { Decider } from "./decide.js";

export class ModeSwitcher {
  private rounds: f64 = 1;
  private focusedUntilConflict: f64;
  private focusedSinceTick: f64 = 0;
  private stableUntilTick: f64 = 0;

  constructor(
    private readonly decider: Decider,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.focusedUntilConflict = options.modeInterval;
  }

  isDue(): boolean {
    return this.decider.isStable
      ? this.searchTicks() >= this.stableUntilTick
      : this.statistics.conflicts >= this.focusedUntilConflict;
  }

  switchMode(): void {
    const statistics = this.statistics;
    statistics.modeSwitches++;
    this.decider.backtrack(0);
    this.decider.switchMode();
    if (this.decider.isStable) {
      this.stableUntilTick = 2 * this.searchTicks() - this.focusedSinceTick;
    } else {
      this.rounds++;
      this.focusedSinceTick = this.searchTicks();
      const growth = this.rounds * Math.sqrt(Math.sqrt(this.rounds));
      this.focusedUntilConflict = statistics.conflicts + growth * this.options.modeInterval;
    }
  }

  private searchTicks(): f64 {
    return this.statistics.ticks - this.statistics.simplificationTicks;
  }
}
