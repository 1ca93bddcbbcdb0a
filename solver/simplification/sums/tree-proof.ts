// Proves the sum at the root of a sum tree. It visits the nodes in post-order with a stack of BDDs: a leaf pushes its
// BDD and proves it from the clauses, and a sum replaces the top two BDDs by its own, proved by the apply operation.
// A BDD is deleted from the proof when it leaves the stack, so few are live at a time.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";
import { ApplyProof } from "./apply-proof.js";
import { Bdd } from "./bdd.js";
import type { ConstraintList } from "./constraint-list.js";
import type { Leaves } from "./leaf-proof.js";
import { FALSE, LemmaList, LemmaWriter, TRUE } from "./lemmas.js";
import type { Resumable } from "./resumable.js";
import type { SumTree } from "./sum-tree.js";

const DELETIONS_PER_STEP = 1024;

export class TreeProof {
  /** The tree's nodes that are still to be proved, the next one last. */
  private readonly pending: IntStack = new IntStack();
  private readonly bdds: Bdd[] = [];
  private readonly writer: LemmaWriter;
  /** Lemmas that are no longer needed, and are deleted before anything more is derived. */
  private readonly garbage: LemmaList[] = [];
  private readonly scratch: LemmaList = new LemmaList();
  private leafProof: Resumable | null = null;
  private applyProof: ApplyProof | null = null;

  /** `variables` has the variable of each rank. */
  constructor(
    private readonly tree: SumTree,
    private readonly variables: IntStack,
    private readonly conclusions: ConstraintList,
    private readonly proof: Proof,
    private readonly leaves: Leaves,
    private readonly budget: Budget,
  ) {
    this.writer = new LemmaWriter(proof, budget);
    tree.listTopDown(this.pending);
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const leafProof = this.leafProof;
    const applyProof = this.applyProof;
    if (this.garbage.length > 0) {
      if (this.writer.deleteFrom(this.garbage[this.garbage.length - 1], DELETIONS_PER_STEP))
        this.garbage.pop();
    } else if (this.bdds.length > 0 && !this.top().isDefined()) this.top().defineNextLevel(this.writer);
    else if (leafProof) {
      if (!leafProof.step()) this.endLeaf();
    } else if (applyProof) {
      if (this.top().root() === TRUE || !applyProof.step()) this.endApply(applyProof);
    } else if (this.pending.size > 0) this.beginNode(this.pending.pop());
    else if (this.bdds.length > 0) this.conclude();
    else return false;
    return !this.proof.isRefuted;
  }

  private top(): Bdd {
    return this.bdds[this.bdds.length - 1];
  }

  private beginNode(node: i32): void {
    const constraint = this.tree.nodes[node];
    const literals = new IntStack();
    for (let index = 0; index < constraint.size; index++) {
      const term = constraint.terms.get(index);
      literals.push(positive(this.variables.get(variableOf(term))) | (term & 1));
    }
    const bdd = new Bdd(constraint, literals, this.proof.variables);
    this.budget.charge(32 + constraint.size);
    if (node < this.tree.leaves) this.leafProof = this.leaves.begin(node, bdd, this.writer, this.scratch);
    else {
      if (ASSERTING) invariant(this.bdds.length >= 2, "both summands are on the stack");
      const first = this.bdds[this.bdds.length - 2];
      const second = this.top();
      this.joinGuards(first.guard, second.guard, bdd.guard);
      this.applyProof = new ApplyProof(first, second, bdd, this.writer, this.budget);
    }
    this.bdds.push(bdd);
  }

  /** A sum depends on the assumptions of both its summands. */
  private joinGuards(first: IntStack, second: IntStack, into: IntStack): void {
    into.pushAll(first);
    if (second.size === 0) return;
    const inFirst = new MultiMap();
    for (let index = 0; index < first.size; index++) inFirst.add(first.get(index), 0);
    for (let index = 0; index < second.size; index++)
      if (!inFirst.has(second.get(index))) into.push(second.get(index));
    this.budget.charge(into.size);
  }

  private endLeaf(): void {
    this.leafProof = null;
    this.garbage.push(this.scratch);
  }

  private endApply(applyProof: ApplyProof): void {
    const sum = this.top();
    this.applyProof = null;
    this.garbage.push(applyProof.lemmas);
    this.bdds.pop();
    this.dropTop();
    this.dropTop();
    this.bdds.push(sum);
  }

  private dropTop(): void {
    this.garbage.push(this.top().lemmas);
    this.bdds.pop();
  }

  /** Turns the final BDD into clauses: its guard if it is FALSE, and otherwise those of a unit or an equivalence. */
  private conclude(): void {
    if (ASSERTING) invariant(this.bdds.length === 1, "only the BDD of the whole sum is left");
    const bdd = this.top();
    if (bdd.root() === FALSE) {
      // This BDD has no nodes. Its one lemma is the guard, which is the conclusion and must not be deleted.
      this.conclusions.add(bdd.guard, bdd.rootId);
      this.bdds.pop();
      return;
    }
    for (let values = 0; values < 1 << bdd.constraint.size; values++) this.forbidIfFalse(bdd, values);
    this.dropTop();
  }

  /**
   * Follows the path with these values, one bit for each level. If it ends in FALSE, concludes the clause that
   * excludes them.
   */
  private forbidIfFalse(bdd: Bdd, values: i32): void {
    const writer = this.writer;
    const clause = new IntStack();
    let sum = 0;
    writer.cite(bdd.rootId);
    for (let level = 0; level < bdd.constraint.size; level++) {
      const value = ((values >> level) & 1) === 1;
      writer.cite(bdd.edgeClause(bdd.node(level, sum), value));
      clause.push(value ? negated(bdd.literals.get(level)) : bdd.literals.get(level));
      sum = bdd.sumAfter(level, sum, value);
    }
    if (bdd.node(bdd.constraint.size, sum) !== FALSE) {
      writer.hints.clear();
      return;
    }
    clause.pushAll(bdd.guard);
    writer.includeAll(clause);
    this.conclusions.add(clause, writer.derive(new LemmaList()));
  }
}
