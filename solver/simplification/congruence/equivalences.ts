// Classes of literals that are proved equivalent: a union-find forest whose edges are pairs of
// binary clauses. Paths are never compressed, since a proof has to cite them; joining the smaller
// class to the larger keeps them short.

import { Origin } from "../../../proof/steps/origin.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, invariant, newInts } from "../../../wasm/target.js";
import { NO_CLAUSE } from "../../state/clauses.js";
import { NO_LITERAL, negated, variableOf } from "../../state/literal.js";
import type { Prover } from "../prover.js";

export class Equivalences {
  /** By literal: its parent in the forest. A root is its own parent. */
  private readonly parents: Ints;
  /** By literal: the clause by which it implies its parent. */
  private readonly edges: Ints;
  /** By root variable: how many others its class has. */
  private readonly sizes: Ints;

  constructor(
    variables: i32,
    private readonly prover: Prover,
  ) {
    this.parents = newInts(2 * variables);
    this.edges = newInts(2 * variables);
    this.sizes = newInts(variables);
    for (let literal = 0; literal < 2 * variables; literal++) this.parents[literal] = literal;
  }

  root(literal: i32): i32 {
    let root = literal;
    while (this.parents[root] !== root) root = this.parents[root];
    return root;
  }

  /** Cites the binary clauses on the path from the literal to its root. */
  citePath(literal: i32): void {
    for (let step = literal; this.parents[step] !== step; step = this.parents[step]) {
      this.prover.cite(this.edges[step]);
      this.prover.cite(this.edges[negated(step)]);
    }
  }

  /**
   * Joins the classes of two roots that the prover's premises make equivalent. Returns the one that is no
   * longer a root, or NO_LITERAL if the attempt derived a unit or the empty clause instead.
   */
  join(first: i32, second: i32): i32 {
    if (ASSERTING)
      invariant(this.parents[first] === first && this.parents[second] === second, "only roots are joined");
    const isFirstSmaller = this.sizes[variableOf(first)] < this.sizes[variableOf(second)];
    const child = isFirstSmaller ? first : second;
    const parent = isFirstSmaller ? second : first;
    this.prover.includeImplication(child, parent);
    const forward = this.prover.concludeKeepingPremises(Origin.congruence, 1);
    this.prover.includeImplication(parent, child);
    const backward = this.prover.conclude(Origin.congruence, 1);
    if (forward === NO_CLAUSE || backward === NO_CLAUSE) return NO_LITERAL;
    this.parents[child] = parent;
    this.parents[negated(child)] = negated(parent);
    this.edges[child] = forward;
    this.edges[negated(child)] = backward;
    this.sizes[variableOf(parent)] += 1 + this.sizes[variableOf(child)];
    return child;
  }
}
