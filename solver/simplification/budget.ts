// Holds a technique to a share of the search's effort, in ticks.

import type { Statistics } from "../statistics.js";

/** A technique that keeps finding nothing is left with this much of its share. */
const MIN_FAVOUR: f64 = 0.125;
/** A tick takes about as long as work on 2^3 words. */
const WORD_SHIFT = 3;

export class Budget {
  private favour: f64 = 1;
  private foundBefore: f64 = 0;
  private searchedBefore: f64 = 0;
  private endsAt: f64 = 0;
  /** What `chargeWords` has yet to make a whole tick of. */
  private words: i32 = 0;

  constructor(
    private readonly statistics: Statistics,
    private readonly share: f64,
  ) {}

  /** The technique's share of the ticks that the search has spent since the technique last ran. */
  earned(): f64 {
    return this.favour * this.share * (this.searched() - this.searchedBefore);
  }

  /** Starts a run of the technique, which may spend what it has earned plus `extra` ticks. */
  open(extra: f64): void {
    this.endsAt = this.statistics.ticks + this.earned() + extra;
    this.searchedBefore = this.searched();
  }

  /** Ends a run. `found` counts the technique's results so far: the share halves without a new one, and else recovers. */
  close(found: f64): void {
    const favour = found > this.foundBefore ? 2 * this.favour : 0.5 * this.favour;
    this.favour = Math.max(MIN_FAVOUR, Math.min(1, favour));
    this.foundBefore = found;
  }

  extend(ticks: f64): void {
    this.endsAt += ticks;
  }

  charge(ticks: i32): void {
    this.statistics.ticks += ticks;
  }

  /** For work on words that lie together or are in the cache. */
  chargeWords(words: i32): void {
    this.words += words;
    this.charge(this.words >> WORD_SHIFT);
    this.words &= (1 << WORD_SHIFT) - 1;
  }

  left(): f64 {
    return this.endsAt - this.statistics.ticks;
  }

  isSpent(): boolean {
    return this.left() <= 0;
  }

  /** The ticks of the search alone, since the run began. */
  searched(): f64 {
    return this.statistics.ticks - this.statistics.simplificationTicks;
  }
}
