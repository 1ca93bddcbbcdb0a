// Adds up XORs or cardinality constraints that the clauses imply, and proves their sum. Gaussian elimination and
// counting both justify their results this way. Every constraint and every partial sum gets a BDD whose nodes are
// extension variables, as in Bryant, Biere and Heule (2022), and all of them are deleted afterwards.
//
// The sum must be contradictory, or else an XOR of one or two variables.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";
import type { ConstraintList } from "./constraint-list.js";
import type { Leaves } from "./leaf-proof.js";
import { LinearConstraint } from "./linear-constraint.js";
import type { Resumable } from "./resumable.js";
import { buildTwoSidedTree, GreedyTreeBuilder, SumTree } from "./sum-tree.js";
import { TreeProof } from "./tree-proof.js";

export class SumProver implements Resumable {
  private readonly summands: LinearConstraint[] = [];
  /** The BDDs' variable order, which is that of first appearance, and the map from a variable to its rank in it. */
  private readonly variables: IntStack = new IntStack();
  private readonly ranks: MultiMap = new MultiMap();
  private readonly sorter: Sorter = new Sorter();
  private readonly literals: IntStack = new IntStack();
  private readonly coefficients: IntStack = new IntStack();
  private builder: GreedyTreeBuilder | null = null;
  private treeProof: TreeProof | null = null;

  /** The clauses that it proves go to `conclusions`, each with its id as its bound. */
  constructor(
    private readonly isParity: boolean,
    private readonly maxCost: f64,
    private readonly conclusions: ConstraintList,
    private readonly proof: Proof,
    private readonly leaves: Leaves,
    private readonly budget: Budget,
  ) {}

  /** Adds an at-least constraint or an XOR, times `multiplier`. */
  add(from: ConstraintList, constraint: i32, multiplier: i32): void {
    this.addSummand(from, constraint, false, from.bound(constraint), multiplier);
  }

  /** Adds an at-most constraint, as an at-least constraint on the negated literals. */
  addAtMost(from: ConstraintList, constraint: i32): void {
    const leastFalse = from.size(constraint) - from.bound(constraint);
    if (leastFalse > 0) this.addSummand(from, constraint, true, leastFalse, 1);
  }

  /** Adds that the coefficients of the true literals come to at least `degree`. Each variable may occur once. */
  addWeighted(literals: IntStack, coefficients: IntStack, degree: i32): void {
    if (ASSERTING) invariant(this.builder === null, "summands are added before the proof begins");
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < literals.size; index++)
      sorter.add(this.termOf(literals.get(index)), coefficients.get(index));
    sorter.sort();
    const summand = new LinearConstraint(this.isParity, degree);
    for (let index = 0; index < sorter.size; index++) summand.append(sorter.key(index), sorter.item(index));
    this.summands.push(summand);
    this.budget.charge(8 + summand.size);
  }

  /**
   * Builds the sum tree and then proves it. All summands must have been added. If the tree costs more than `maxCost`,
   * nothing is proved.
   */
  step(): boolean {
    const builder = this.builder;
    const treeProof = this.treeProof;
    if (treeProof) return treeProof.step();
    if (!builder) this.builder = new GreedyTreeBuilder(new SumTree(this.summands, this.budget), this.budget);
    else if (!builder.tree.isComplete() && builder.tree.cost <= this.maxCost) builder.step();
    else return this.beginProof(builder.tree);
    return true;
  }

  private beginProof(greedy: SumTree): boolean {
    let tree = greedy;
    if (!this.isParity) {
      const twoSided = new SumTree(this.summands, this.budget);
      buildTwoSidedTree(twoSided);
      if (twoSided.cost < tree.cost) tree = twoSided;
    }
    if (tree.cost > this.maxCost || !this.proof.variables.hasRoomFor(tree.cost)) return false;
    const sum = tree.nodes[tree.root()];
    if (ASSERTING)
      invariant(sum.isContradictory() || (this.isParity && sum.size <= 2), "a sum has a conclusion");
    this.treeProof = new TreeProof(
      tree,
      this.variables,
      this.conclusions,
      this.proof,
      this.leaves,
      this.budget,
    );
    return true;
  }

  private addSummand(
    from: ConstraintList,
    constraint: i32,
    isNegated: boolean,
    bound: i32,
    multiplier: i32,
  ): void {
    if (ASSERTING)
      invariant(
        this.isParity ? bound >> 1 === 0 : bound > 0 && bound <= from.size(constraint),
        "a summand is neither trivial nor contradictory",
      );
    this.literals.clear();
    for (let index = 0; index < from.size(constraint); index++) {
      const literal = from.literal(constraint, index);
      this.literals.push(isNegated ? negated(literal) : literal);
    }
    this.coefficients.refill(this.literals.size, multiplier);
    this.addWeighted(this.literals, this.coefficients, bound * multiplier);
  }

  private termOf(literal: i32): i32 {
    const variable = variableOf(literal);
    if (!this.ranks.has(variable)) {
      this.ranks.add(variable, this.variables.size);
      this.variables.push(variable);
    }
    return positive(this.ranks.value(this.ranks.first(variable))) | (literal & 1);
  }
}
