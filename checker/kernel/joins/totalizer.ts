// Counts true literals in unary, as a tree of sums. Each output is made only when it is first asked for.
//
// Invariant: the clauses hold whenever each output has its true value, so they rule out no assignment of the inputs.

import type { Task } from "../../../base/task.js";
import type { GrowingFormula } from "./growing-formula.js";

/** A smaller counter has an output ready sooner than a pause is worth. */
const MIN_PAUSING_SIZE = 64;

export class Totalizer {
  readonly size: number;
  /** Output k - 1 must be true if at least k inputs are. It may always be false otherwise. */
  private readonly outputs: number[] = [];
  private halves: Totalizer[] | undefined;

  constructor(
    private readonly inputs: readonly number[],
    private readonly formula: GrowingFormula,
  ) {
    this.size = inputs.length;
    if (inputs.length === 1) this.outputs.push(inputs[0]);
  }

  /** `count` is from 1 to the number of inputs. After a stop, the counter must not be used again. */
  *atLeast(count: number): Task<number> {
    const { inputs, formula } = this;
    while (this.outputs.length < count) {
      const middle = inputs.length >> 1;
      this.halves ??= [inputs.slice(0, middle), inputs.slice(middle)].map(
        (half) => new Totalizer(half, formula),
      );
      const [first, second] = this.halves;
      const sum = this.outputs.push(formula.newVariable());
      for (let some = Math.max(0, sum - second.size); some <= Math.min(sum, first.size); some++) {
        const premises = [
          ...(some > 0 ? [-(yield* first.atLeast(some))] : []),
          ...(some < sum ? [-(yield* second.atLeast(sum - some))] : []),
        ];
        formula.add([...premises, this.outputs[sum - 1]]);
      }
      if (inputs.length >= MIN_PAUSING_SIZE) yield;
    }
    return this.outputs[count - 1];
  }
}
