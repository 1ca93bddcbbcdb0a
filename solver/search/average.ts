/** An exponential moving average, corrected for having started at zero. */
export class Average {
  private biased: f64 = 0;
  private weight: f64 = 0;

  constructor(private readonly window: f64) {}

  add(sample: f64): void {
    this.biased += (sample - this.biased) / this.window;
    this.weight += (1 - this.weight) / this.window;
  }

  value(): f64 {
    return this.weight === 0 ? 0 : this.biased / this.weight;
  }
}
