// Finds at-most-one constraints by propagation over binary clauses, after Biere, Le Berre, Lonca and Manthey
// (2014). So the encoding does not matter: pairwise, sequential, commander and product ones all look alike.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { fittedBytes, newBytes } from "../../../wasm/target.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { Residual } from "../sums/residual.js";
import { MAX_LITERALS } from "./subsets.js";

/** Propagation from one literal follows at most so many implications. */
const MAX_IMPLICATIONS = 16 * MAX_LITERALS;

export class AtMostOneFinder {
  /** After `propagate`: the literal, and then what it implies, nearest first. */
  readonly implied: IntStack = new IntStack();
  private isImplied: Bytes = newBytes(0);
  private readonly next: IntStack = new IntStack();

  constructor(
    private readonly residual: Residual,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  propagate(literal: i32): void {
    const implied = this.implied;
    const next = this.next;
    this.isImplied = fittedBytes(this.isImplied, 2 * this.variables);
    const isImplied = this.isImplied;
    while (implied.size > 0) isImplied[implied.pop()] = 0;
    implied.push(literal);
    isImplied[literal] = 1;
    for (let at = 0, left = MAX_IMPLICATIONS; at < implied.size && left > 0; at++) {
      next.clear();
      this.residual.listImplied(implied.get(at), next, left);
      left -= next.size;
      for (let index = 0; index < next.size; index++) {
        const other = next.get(index);
        if (isImplied[other] === 1 || other === negated(literal)) continue;
        isImplied[other] = 1;
        implied.push(other);
      }
    }
  }

  /**
   * Extends a set of literals that exclude each other, greedily and in the order of `candidates`. Each of those
   * must be excluded by every member so far. They are used up.
   */
  extend(members: IntStack, candidates: IntStack): void {
    while (candidates.size > 0 && members.size < MAX_LITERALS && !this.budget.isSpent()) {
      const member = candidates.get(0);
      members.push(member);
      if (candidates.size > 1) this.propagate(member);
      let kept = 0;
      for (let index = 1; index < candidates.size; index++) {
        const candidate = candidates.get(index);
        if (candidate !== negated(member) && this.isImplied[negated(candidate)] === 1)
          candidates.set(kept++, candidate);
      }
      this.budget.chargeWords(candidates.size);
      candidates.resize(kept);
    }
  }
}
