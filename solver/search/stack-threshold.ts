// Algorithm 1 of Nadel and Ryvchin: a threshold that follows the recent learned clauses, a little
// above their mean.

import { toFloat } from "../../wasm/target.js";

const INITIAL: f64 = 95;
const STEP: f64 = 5;
const MINIMUM: f64 = 5;

export class StackThreshold {
  value: f64 = INITIAL;
  private count: i32 = 0;
  private sum: f64 = 0;
  private squares: f64 = 0;

  /** The paper's y: 600 in Chaff, 2,000 in Eureka. */
  constructor(private readonly interval: i32) {}

  add(sample: i32): void {
    this.sum += toFloat(sample);
    this.squares += toFloat(sample) * toFloat(sample);
    if (++this.count < this.interval) return;
    const count = toFloat(this.count);
    // One division, at the end, keeps equal samples from showing a deviation.
    this.adjust(this.sum / count, Math.sqrt(Math.max(count * this.squares - this.sum * this.sum, 0)) / count);
    this.count = 0;
    this.sum = 0;
    this.squares = 0;
  }

  /** The four rules apply in sequence, so the second undoes a step down that crosses the center. */
  private adjust(mean: f64, deviation: f64): void {
    const center = mean + 0.5 * deviation;
    const upperLimit = mean + deviation;
    if (this.value >= center) this.value -= STEP;
    if (this.value < center) this.value += STEP;
    if (this.value > upperLimit) this.value = upperLimit;
    if (this.value < MINIMUM) this.value = MINIMUM;
  }
}
