// Judges how a walk is going, by how many clauses its flips leave broken.

/** Where local search finds models, it soon gets this close. */
const CLOSE_TO_MODEL = 5;
/** A new milestone is reached when the broken clauses are down to this share of the last. */
const MILESTONE_SHARE: f64 = 0.8;
// On the way to a model, a walk seldom returns to its best. Where there is no model, it often stays there.
const STUCK_SHARE: f64 = 0.08;
const STUCK_FLIPS: f64 = 3000;

export class Progress {
  fewestBroken: i32 = 0;
  private flips: f64 = 0;
  private flipsAtFewest: f64 = 0;
  private nextMilestone: f64 = 0;
  private flipsToMilestone: f64 = 0;

  begin(broken: i32): void {
    this.flips = 0;
    this.nextMilestone = broken;
    this.improve(broken);
  }

  /** Returns whether the flip has led to the best assignment so far. */
  // @inline
  noteFlip(broken: i32): boolean {
    this.flips++;
    if (broken === this.fewestBroken) this.flipsAtFewest++;
    if (broken >= this.fewestBroken) return false;
    this.improve(broken);
    return true;
  }

  isStuck(): boolean {
    return this.flipsAtFewest > STUCK_FLIPS + STUCK_SHARE * this.flips;
  }

  /** It is close to a model, or has reached a milestone in the second half of its flips. */
  isPromising(): boolean {
    return this.fewestBroken <= CLOSE_TO_MODEL || this.flips <= 2 * this.flipsToMilestone;
  }

  private improve(broken: i32): void {
    this.fewestBroken = broken;
    this.flipsAtFewest = 0;
    if (broken > this.nextMilestone) return;
    this.nextMilestone = MILESTONE_SHARE * broken;
    this.flipsToMilestone = this.flips;
  }
}
