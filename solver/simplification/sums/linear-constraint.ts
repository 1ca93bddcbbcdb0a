// A linear constraint over literals, and the sum of two. It is either a pseudo-Boolean constraint in normal form,
// where the coefficients of the true literals add up to at least `degree`, or an XOR, where the number of true
// literals is `degree` modulo 2.
//
// Invariant: the terms follow the variable order of the BDDs, each variable occurs once, and coefficients are
// positive. An XOR has only positive literals, with coefficient 1.

import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, larger, smaller } from "../../../wasm/target.js";
import { isNegative, variableOf } from "../../state/literal.js";

export class LinearConstraint {
  /** A term is a literal whose variable is replaced by its rank, which is its position in the variable order. */
  readonly terms: IntStack = new IntStack();
  readonly coefficients: IntStack = new IntStack();
  /** The sum of the coefficients. */
  total: i32 = 0;

  constructor(
    readonly isParity: boolean,
    public degree: i32,
  ) {}

  get size(): i32 {
    return this.terms.size;
  }

  append(term: i32, coefficient: i32): void {
    if (ASSERTING)
      invariant(this.size === 0 || variableOf(term) > this.rank(this.size - 1), "terms ascend by variable");
    if (ASSERTING)
      invariant(
        this.isParity ? coefficient === 1 && !isNegative(term) : coefficient > 0,
        "a term is in normal form",
      );
    this.terms.push(term);
    this.coefficients.push(coefficient);
    this.total += coefficient;
  }

  /** The rank of the term at this index. Past the last term, it is above every rank. */
  rank(index: i32): i32 {
    return index < this.size ? variableOf(this.terms.get(index)) : 0x7fffffff;
  }

  /** By how much the left side exceeds the degree when all literals are true. */
  slack(): i32 {
    return this.total - this.degree;
  }

  /** Whether no assignment satisfies it. For an XOR, that means that it reads 0 = 1. */
  isContradictory(): boolean {
    return this.slack() < 0;
  }

  plus(other: LinearConstraint): LinearConstraint {
    if (ASSERTING)
      invariant(this.isParity === other.isParity, "XORs and inequalities are not added to each other");
    const sum = new LinearConstraint(
      this.isParity,
      this.isParity ? this.degree ^ other.degree : this.degree + other.degree,
    );
    for (let own = 0, others = 0; own < this.size || others < other.size; ) {
      const rank = smaller(this.rank(own), other.rank(others));
      if (other.rank(others) > rank) sum.append(this.terms.get(own), this.coefficients.get(own++));
      else if (this.rank(own) > rank) sum.append(other.terms.get(others), other.coefficients.get(others++));
      else sum.appendBoth(this, own++, other, others++);
    }
    return sum;
  }

  /**
   * Adds two terms on the same variable. In an XOR they cancel. In an inequality, a literal and its negation add up
   * to the constant 1, which is subtracted from the degree.
   */
  private appendBoth(
    first: LinearConstraint,
    firstIndex: i32,
    second: LinearConstraint,
    secondIndex: i32,
  ): void {
    if (this.isParity) return;
    const firstTerm = first.terms.get(firstIndex);
    const secondTerm = second.terms.get(secondIndex);
    const firstCoefficient = first.coefficients.get(firstIndex);
    const secondCoefficient = second.coefficients.get(secondIndex);
    if (firstTerm === secondTerm) {
      this.append(firstTerm, firstCoefficient + secondCoefficient);
      return;
    }
    const cancelled = smaller(firstCoefficient, secondCoefficient);
    const rest = larger(firstCoefficient, secondCoefficient) - cancelled;
    this.degree -= cancelled;
    if (rest > 0) this.append(firstCoefficient > secondCoefficient ? firstTerm : secondTerm, rest);
  }
}
