// Counts true literals in unary, as a tree of sums. Each output is made only when it is first asked for.

export interface ClauseSink {
  newVariable(): number;
  add(...parts: (number | Iterable<number>)[]): void;
}

export class Totalizer {
  readonly size: number;
  /** Output k - 1 must be true if at least k inputs are. It may always be false otherwise. */
  private readonly outputs: number[] = [];
  private readonly halves: Totalizer[] = [];

  constructor(
    inputs: readonly number[],
    private readonly sink: ClauseSink,
  ) {
    this.size = inputs.length;
    const middle = inputs.length >> 1;
    if (middle === 0) this.outputs.push(inputs[0]);
    else
      this.halves = [inputs.slice(0, middle), inputs.slice(middle)].map((half) => new Totalizer(half, sink));
  }

  /** `count` is from 1 to the number of inputs. */
  atLeast(count: number): number {
    while (this.outputs.length < count) {
      const [first, second] = this.halves;
      const sum = this.outputs.push(this.sink.newVariable());
      for (let some = Math.max(0, sum - second.size); some <= Math.min(sum, first.size); some++) {
        const premises = [
          ...(some > 0 ? [-first.atLeast(some)] : []),
          ...(some < sum ? [-second.atLeast(sum - some)] : []),
        ];
        this.sink.add(premises, this.outputs[sum - 1]);
      }
    }
    return this.outputs[count - 1];
  }
}
