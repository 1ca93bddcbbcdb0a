// Counts the work of symmetry breaking in literals visited. That is deterministic, like the engine's ticks.

/** About a millisecond or two. */
const VISITS_BETWEEN_PAUSES = 1 << 18;
/** A tick takes about as long as so many visits. */
const VISITS_PER_TICK = 4;

export class Effort {
  spent = 0;
  private pausesAt = VISITS_BETWEEN_PAUSES;
  private endsAt: number;

  /** It ends after `patience` visits without a result, and after `most` in all. */
  constructor(
    private readonly patience: number,
    private readonly most: number,
  ) {
    this.endsAt = Math.min(patience, most);
  }

  get ticks(): number {
    return Math.floor(this.spent / VISITS_PER_TICK);
  }

  get isSpent(): boolean {
    return this.spent >= this.endsAt;
  }

  noteResult(): void {
    this.endsAt = Math.min(this.spent + this.patience, this.most);
  }

  /** True once for each pause. */
  isPauseDue(): boolean {
    if (this.spent < this.pausesAt) return false;
    this.pausesAt = this.spent + VISITS_BETWEEN_PAUSES;
    return true;
  }
}
