// Counts the work of symmetry breaking in literals visited. That is deterministic, like the engine's ticks.

/** About a millisecond or two. */
const VISITS_BETWEEN_PAUSES = 1 << 18;
/** A tick takes about as long as so many visits. */
const VISITS_PER_TICK = 4;

export class Effort {
  spent = 0;
  private pausesAt = VISITS_BETWEEN_PAUSES;

  /** It may spend `allowance` at first, and `reward` more for each result, but never more than `most`. */
  constructor(
    private allowance: number,
    private readonly reward: number,
    private readonly most: number,
  ) {}

  get ticks(): number {
    return Math.floor(this.spent / VISITS_PER_TICK);
  }

  get isSpent(): boolean {
    return this.spent >= Math.min(this.allowance, this.most);
  }

  noteResult(): void {
    this.allowance += this.reward;
  }

  /** True once for each pause. */
  isPauseDue(): boolean {
    if (this.spent < this.pausesAt) return false;
    this.pausesAt = this.spent + VISITS_BETWEEN_PAUSES;
    return true;
  }
}
