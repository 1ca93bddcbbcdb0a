// Finds at-most-one constraints by unit propagation over binary clauses, after Biere, Le Berre, Lonca and Manthey
// (2014). One literal excludes another if it implies its negation, and a set of literals that all exclude each other
// is an at-most-one constraint. The encoding does not matter: pairwise, sequential, commander and product encodings
// all propagate alike.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../../wasm/target.js";
import { negated } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { ResidualFormula } from "../sums/residual-formula.js";
import { MAX_LITERALS } from "./binomial.js";

/** Propagation from one literal follows at most so many implications. */
const MAX_IMPLICATIONS = 16 * MAX_LITERALS;

export class AtMostOneFinder {
  /** After `propagate`: the literal, and then what it implies, nearest first. */
  readonly implied: IntStack = new IntStack();
  private isImplied: Bytes = newBytes(0);
  private readonly next: IntStack = new IntStack();

  constructor(
    private readonly residual: ResidualFormula,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  /** Fills `implied` by a breadth-first search of the binary implication graph. The trail is not changed. */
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
   * Greedily extends a set of literals that exclude each other. Every member must already exclude every candidate.
   * The first candidate joins, those that it does not exclude are dropped from `candidates`, and so on.
   */
  extend(members: IntStack, candidates: IntStack): void {
    while (candidates.size > 0 && members.size < MAX_LITERALS && !this.budget.isSpent()) {
      const member = candidates.get(0);
      if (ASSERTING)
        invariant(
          members.indexOf(member) < 0 && members.indexOf(negated(member)) < 0,
          "an at-most-one constraint has each variable once",
        );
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
