// Random numbers from a fixed seed, so that a run can be repeated.

export class Random {
  private state = 1;

  /** From 0 to just under 1. */
  share(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (this.state >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.share() * bound);
  }
}
