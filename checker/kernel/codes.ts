// Gives each literal a code that can index an array: twice its variable's index, plus 1 if
// negated. So `code ^ 1` is the negation, and distinct literals have distinct codes.

export class LiteralCodes {
  /** Larger variables take the next free index, so memory never follows a number in a file. */
  private readonly indices = new Map<number, number>();

  /** Variables up to `direct` are their own index. */
  constructor(private direct: number) {}

  /** Every code given so far is below this. */
  get limit(): number {
    return 2 * (this.direct + 1 + this.indices.size);
  }

  /** Changes no code that was given, since it does nothing once a variable has taken a free index. */
  widen(direct: number): void {
    if (this.indices.size === 0) this.direct = Math.max(this.direct, direct);
  }

  of(literal: number): number {
    const variable = Math.abs(literal);
    return 2 * (variable <= this.direct ? variable : this.indexOf(variable)) + (literal >>> 31);
  }

  private indexOf(variable: number): number {
    let index = this.indices.get(variable);
    if (index === undefined) {
      index = this.direct + 1 + this.indices.size;
      this.indices.set(variable, index);
    }
    return index;
  }
}
