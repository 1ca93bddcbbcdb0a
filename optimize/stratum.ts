// Which costly literals a call assumes to be false: the heavy ones, and of those only a window, since each call takes
// time for all that it assumes.

import type { Task } from "../base/task.js";
import type { Optimum } from "../checker/kernel/index.js";
import { heaviestFirst } from "./heaviest-first.js";

const FIRST_WINDOW = 256;
const WINDOW_GROWTH = 4;
/** Each stratum takes in the literals down to this share of the next weight. */
const STRATUM_SHARE = 0.5;
/** Weights that differ by no more than this factor gain nothing from strata. */
const NARROW_RANGE = 10;

export class Stratum {
  /** The heaviest first. */
  window: number[] = [];
  private size = FIRST_WINDOW;
  /** The heavy literals beyond the window, the heaviest last. */
  private waiting: number[] = [];
  private leastWeight = Infinity;

  /** It is empty until it is first lowered. */
  constructor(private readonly optimum: Optimum) {}

  /** Takes in lighter literals. Returns whether there were any. */
  *lower(): Task<boolean> {
    let [next, lightest] = [0, Infinity];
    yield;
    for (const [, weight] of this.optimum.weights()) {
      if (weight < this.leastWeight) next = Math.max(next, weight);
      lightest = Math.min(lightest, weight);
    }
    this.leastWeight = next <= NARROW_RANGE * lightest ? 0 : STRATUM_SHARE * next;
    yield* this.renew();
    return next > 0;
  }

  /** Returns whether any literal was waiting. */
  widen(): boolean {
    if (this.waiting.length === 0) return false;
    this.size *= WINDOW_GROWTH;
    this.refill();
    return true;
  }

  /** After literals have gained weight. */
  *renew(): Task<void> {
    const heavy = (weight: number): number => (weight >= this.leastWeight ? weight : 0);
    this.waiting = (yield* heaviestFirst(this.optimum.weights(), heavy)).reverse();
    this.window = [];
    this.refill();
  }

  /** After literals of the window have lost weight. */
  refill(): void {
    const { optimum, waiting, leastWeight } = this;
    const window = this.window.filter((literal) => (optimum.weightOf(literal) ?? -1) >= leastWeight);
    this.window = window.concat(
      waiting.splice(Math.max(0, waiting.length - this.size + window.length)).reverse(),
    );
  }
}
