// Chooses the order in which constraints are added, two at a time, as a binary tree with the constraints at its
// leaves. The order decides how large the BDDs of the partial sums get, and so how long the proof is. There are two
// heuristics: a greedy one for sparse problems, and a two-sided one for dense ones. Each tree has a cost, by which
// the prover chooses.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { ASSERTING, invariant, larger, smaller, toFloat } from "../../../wasm/target.js";
import type { Budget } from "../budget.js";
import type { LinearConstraint } from "./linear-constraint.js";

const NONE = -1;
/** The bits of a partial sum. The apply operation packs two of them into one key. */
export const SUM_BITS = 15;

/** A tree of sums. Its nodes are numbered: first the given constraints, and then the sums as they are made. */
export class SumTree {
  readonly nodes: LinearConstraint[] = [];
  readonly leaves: i32;
  /** An upper bound on the number of lemmas in its proof, up to a small factor. */
  cost: f64 = 0;
  /** For each sum, its two summands. */
  private readonly summands: IntStack = new IntStack();

  constructor(
    given: LinearConstraint[],
    private readonly budget: Budget,
  ) {
    this.leaves = given.length;
    for (let index = 0; index < given.length; index++) {
      this.nodes.push(given[index]);
      this.cost += costOfLeaf(given[index]);
    }
  }

  root(): i32 {
    return this.nodes.length - 1;
  }

  /** Whether all leaves have been added up, or the latest sum is already contradictory without the rest. */
  isComplete(): boolean {
    return this.nodes.length === 2 * this.leaves - 1 || this.nodes[this.root()].isContradictory();
  }

  /** Makes a node for the sum of two nodes, and returns it. */
  add(first: i32, second: i32): i32 {
    if (ASSERTING)
      invariant(
        first !== second && !this.isComplete(),
        "a sum joins two different nodes of an unfinished tree",
      );
    const sum = this.nodes[first].plus(this.nodes[second]);
    this.cost += costOfAddition(this.nodes[first], this.nodes[second], sum);
    this.budget.chargeWords(64 + 4 * (this.nodes[first].size + this.nodes[second].size));
    this.nodes.push(sum);
    this.summands.push(first);
    this.summands.push(second);
    return this.root();
  }

  /** The nodes under the root, each before its summands. */
  listTopDown(into: IntStack): void {
    const pending = new IntStack();
    pending.push(this.root());
    while (pending.size > 0) {
      const node = pending.pop();
      into.push(node);
      if (node < this.leaves) continue;
      pending.push(this.summands.get(2 * (node - this.leaves)));
      pending.push(this.summands.get(2 * (node - this.leaves) + 1));
    }
  }
}

/** A parity constraint costs one lemma for each of its clauses, and an at-most-one for each pair. */
function costOfLeaf(given: LinearConstraint): f64 {
  return given.isParity ? toFloat(1 << given.size) : toFloat(given.size) * toFloat(given.size);
}

/**
 * The apply operation has a lemma for each level and each triple of partial sums. Any two of the three determine the
 * third, so the two narrowest BDDs bound their number.
 */
function costOfAddition(first: LinearConstraint, second: LinearConstraint, sum: LinearConstraint): f64 {
  const levels = toFloat(first.size + second.size + sum.size) / 2;
  if (sum.isParity) return 4 * levels;
  if (larger(first.total, second.total) >> SUM_BITS > 0) return Infinity;
  const degrees = first.degree + second.degree;
  const firstSums = toFloat(larger(1, smaller(first.slack() + 1, degrees)));
  const secondSums = toFloat(larger(1, smaller(second.slack() + 1, degrees)));
  const joinedSums = toFloat(larger(1, smaller(sum.total + 1, sum.degree)));
  return levels * Math.min(firstSums * secondSums, joinedSums * Math.min(firstSums, secondSums));
}

/**
 * Sums the at-least constraints, then the at-most constraints, and last adds the two sums. A constraint counts as
 * at-least if it requires no more than half of its total. Nothing cancels until the end, but every partial sum has a
 * narrow BDD. That suits dense problems such as pigeonholes.
 */
export function buildTwoSidedTree(tree: SumTree): void {
  const atLeast = new IntStack();
  const atMost = new IntStack();
  for (let leaf = 0; leaf < tree.leaves; leaf++)
    (tree.nodes[leaf].degree <= tree.nodes[leaf].slack() ? atLeast : atMost).push(leaf);
  addInPairs(tree, atLeast);
  addInPairs(tree, atMost);
  if (!tree.isComplete()) tree.add(atLeast.pop(), atMost.pop());
}

/** Sums the queue's nodes as a balanced tree. The sum of all ends up last in the queue. */
function addInPairs(tree: SumTree, queue: IntStack): void {
  for (let next = 0; next + 1 < queue.size && !tree.isComplete(); next += 2)
    queue.push(tree.add(queue.get(next), queue.get(next + 1)));
}

/**
 * Adds each short constraint to the neighbour with which it makes the shortest sum. Neighbours are constraints that
 * share a variable. That suits sparse problems, such as Tseitin formulas and chessboards.
 */
export class GreedyTreeBuilder {
  /** From a rank to the leaves that have it. */
  private readonly occurrences: MultiMap = new MultiMap();
  /** By node: a sum that includes it, or NONE. */
  private readonly parents: IntStack = new IntStack();
  /** By node: how many variables it shares with the current one. */
  private readonly shared: IntStack = new IntStack();
  private readonly neighbours: IntStack = new IntStack();
  /** A sweep over the nodes takes those with at most this many terms. The limit grows after each sweep. */
  private sizeLimit: i32 = 2;
  private cursor: i32 = 0;

  constructor(
    readonly tree: SumTree,
    private readonly budget: Budget,
  ) {}

  step(): void {
    const tree = this.tree;
    if (this.parents.size < tree.leaves) this.listNextLeaf();
    else if (this.cursor === tree.nodes.length) {
      this.cursor = 0;
      this.sizeLimit += 1 + (this.sizeLimit >> 2);
    } else {
      const node = this.cursor++;
      this.budget.chargeWords(2);
      if (this.parents.get(node) === NONE && tree.nodes[node].size <= this.sizeLimit)
        this.addToNeighbour(node);
    }
  }

  private listNextLeaf(): void {
    const leaf = this.tree.nodes[this.parents.size];
    for (let index = 0; index < leaf.size; index++) this.occurrences.add(leaf.rank(index), this.parents.size);
    this.budget.charge(leaf.size);
    this.parents.push(NONE);
    this.shared.push(0);
  }

  private addToNeighbour(node: i32): void {
    this.countShared(node);
    let best = NONE;
    let leastGrowth = 0x7fffffff;
    while (this.neighbours.size > 0) {
      const neighbour = this.neighbours.pop();
      const growth = this.tree.nodes[neighbour].size - 2 * this.shared.get(neighbour);
      this.shared.set(neighbour, 0);
      if (growth >= leastGrowth) continue;
      leastGrowth = growth;
      best = neighbour;
    }
    // A node without a neighbour is added to any other subtree.
    for (let leaf = 0; best === NONE; leaf++) if (this.topOf(leaf) !== node) best = this.topOf(leaf);
    if (ASSERTING) invariant(this.parents.get(best) === NONE, "a node is a summand only once");
    const sum = this.tree.add(node, best);
    this.parents.set(node, sum);
    this.parents.set(best, sum);
    this.parents.push(NONE);
    this.shared.push(0);
  }

  private countShared(node: i32): void {
    const occurrences = this.occurrences;
    const constraint = this.tree.nodes[node];
    for (let index = 0; index < constraint.size; index++) {
      for (
        let entry = occurrences.first(constraint.rank(index));
        entry !== NO_ENTRY;
        entry = occurrences.next(entry)
      ) {
        const other = this.topOf(occurrences.value(entry));
        this.budget.charge(1);
        if (other === node) continue;
        if (this.shared.get(other) === 0) this.neighbours.push(other);
        this.shared.set(other, this.shared.get(other) + 1);
      }
    }
  }

  /** The root of the subtree that now contains the leaf, found as in union-find with path compression. */
  private topOf(leaf: i32): i32 {
    let top = leaf;
    while (this.parents.get(top) !== NONE) top = this.parents.get(top);
    if (top !== leaf) this.parents.set(leaf, top);
    return top;
  }
}
