// A linear constraint over literals. As an inequality, the weights of its true literals sum to at least `degree`.
// As a parity constraint, its literals are positive, its weights are 1, and that sum is `degree` modulo 2.

import { IntStack } from "../../../wasm/int-stack.js";
import { larger, smaller } from "../../../wasm/target.js";
import { variableOf } from "../../state/literal.js";

export class Linear {
  /** Ascending. A term is a literal whose variable is replaced by its rank in the order of the diagrams. */
  readonly terms: IntStack = new IntStack();
  readonly weights: IntStack = new IntStack();
  /** Of the weights. */
  total: i32 = 0;

  constructor(
    readonly isParity: boolean,
    public degree: i32,
  ) {}

  get size(): i32 {
    return this.terms.size;
  }

  append(term: i32, weight: i32): void {
    this.terms.push(term);
    this.weights.push(weight);
    this.total += weight;
  }

  /** The rank of the term at this index. Past the last term, it is above every rank. */
  rank(index: i32): i32 {
    return index < this.size ? variableOf(this.terms.get(index)) : 0x7fffffff;
  }

  /** How much weight an inequality can lose to false literals. */
  slack(): i32 {
    return this.total - this.degree;
  }

  isContradictory(): boolean {
    return this.slack() < 0;
  }

  plus(other: Linear): Linear {
    const sum = new Linear(
      this.isParity,
      this.isParity ? this.degree ^ other.degree : this.degree + other.degree,
    );
    for (let own = 0, others = 0; own < this.size || others < other.size; ) {
      const rank = smaller(this.rank(own), other.rank(others));
      if (other.rank(others) > rank) sum.append(this.terms.get(own), this.weights.get(own++));
      else if (this.rank(own) > rank) sum.append(other.terms.get(others), other.weights.get(others++));
      else sum.appendBoth(this, own++, other, others++);
    }
    return sum;
  }

  /** A literal and its negation add up to 1, which comes off the degree. */
  private appendBoth(first: Linear, firstIndex: i32, second: Linear, secondIndex: i32): void {
    if (this.isParity) return;
    const firstTerm = first.terms.get(firstIndex);
    const secondTerm = second.terms.get(secondIndex);
    const firstWeight = first.weights.get(firstIndex);
    const secondWeight = second.weights.get(secondIndex);
    if (firstTerm === secondTerm) {
      this.append(firstTerm, firstWeight + secondWeight);
      return;
    }
    const cancelled = smaller(firstWeight, secondWeight);
    const rest = larger(firstWeight, secondWeight) - cancelled;
    this.degree -= cancelled;
    if (rest > 0) this.append(firstWeight > secondWeight ? firstTerm : secondTerm, rest);
  }
}
