// Gives each literal a code that can index an array: twice its variable's index, plus 1 if
// negated. So `code ^ 1` is the negation, and distinct literals have distinct codes.

export class LiteralCodes {
  /** How many variables above `direct` have taken a free index. */
  private taken = 0;
  /** By variable: its index, or 0. It serves what a formula gains once `direct` can no longer rise. */
  private near = new Int32Array(0);
  /** The indices of all others, so that memory never follows a number in a file. */
  private readonly far = new Map<number, number>();

  /** Variables up to `direct` are their own index. */
  constructor(private direct: number) {}

  /** Every code given so far is below this. */
  get limit(): number {
    return 2 * (this.direct + 1 + this.taken);
  }

  /** Makes the variables up to this one quick to look up. It changes no code that was given. */
  widen(variable: number): void {
    if (this.taken === 0) this.direct = Math.max(this.direct, variable);
    else if (variable > this.direct && variable >= this.near.length) {
      const larger = new Int32Array(2 * variable);
      larger.set(this.near);
      this.near = larger;
    }
  }

  of(literal: number): number {
    const variable = Math.abs(literal);
    return 2 * (variable <= this.direct ? variable : this.indexOf(variable)) + (literal >>> 31);
  }

  private indexOf(variable: number): number {
    if (variable < this.near.length) {
      this.near[variable] ||= this.far.get(variable) ?? this.freeIndex();
      return this.near[variable];
    }
    let index = this.far.get(variable);
    if (index === undefined) {
      index = this.freeIndex();
      this.far.set(variable, index);
    }
    return index;
  }

  private freeIndex(): number {
    return this.direct + ++this.taken;
  }
}
