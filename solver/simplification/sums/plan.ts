// In which order constraints are added up, two at a time. The order decides the size of the proof, so there
// are two, and the cheaper one is proved.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { larger, smaller, toFloat } from "../../../wasm/target.js";
import type { Budget } from "../budget.js";
import type { Linear } from "./linear.js";

const NONE = -1;
/** Two partial sums must fit in one word. */
export const SUM_BITS = 15;

/** A tree of sums. Its nodes are numbered: first the given constraints, and then the sums as they are made. */
export class Plan {
  readonly nodes: Linear[] = [];
  readonly leaves: i32;
  /** A bound on the lemmas of its proof, up to a small factor. */
  cost: f64 = 0;
  /** For each sum, its two summands. */
  private readonly summands: IntStack = new IntStack();

  constructor(
    given: Linear[],
    private readonly budget: Budget,
  ) {
    this.leaves = given.length;
    for (let index = 0; index < given.length; index++) {
      this.nodes.push(given[index]);
      this.cost += costOfPremise(given[index]);
    }
  }

  root(): i32 {
    return this.nodes.length - 1;
  }

  /** It ends early if a part of the constraints is contradictory already. */
  isComplete(): boolean {
    return this.nodes.length === 2 * this.leaves - 1 || this.nodes[this.root()].isContradictory();
  }

  add(first: i32, second: i32): i32 {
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
function costOfPremise(given: Linear): f64 {
  return given.isParity ? toFloat(1 << given.size) : toFloat(given.size) * toFloat(given.size);
}

/** Each level has a lemma for each triple of partial sums, and any two of the three fix the other. */
function costOfAddition(first: Linear, second: Linear, sum: Linear): f64 {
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
 * Adds the inequalities that ask for few of their literals, then those that allow few, and last the two sums.
 * Nothing cancels until the end, but each sum has a narrow diagram. That suits dense problems such as pigeonholes.
 */
export function planBySides(plan: Plan): void {
  const few = new IntStack();
  const most = new IntStack();
  for (let leaf = 0; leaf < plan.leaves; leaf++)
    (plan.nodes[leaf].degree <= plan.nodes[leaf].slack() ? few : most).push(leaf);
  addInPairs(plan, few);
  addInPairs(plan, most);
  if (!plan.isComplete()) plan.add(few.pop(), most.pop());
}

/** Leaves the sum of all on top of the queue. */
function addInPairs(plan: Plan, queue: IntStack): void {
  for (let next = 0; next + 1 < queue.size && !plan.isComplete(); next += 2)
    queue.push(plan.add(queue.get(next), queue.get(next + 1)));
}

/** Adds each short constraint to the one with which it makes the shortest sum. That suits sparse problems. */
export class NeighbourPlanner {
  /** From a rank to the leaves that have it. */
  private readonly occurrences: MultiMap = new MultiMap();
  /** By node: a sum that includes it, or NONE. */
  private readonly parents: IntStack = new IntStack();
  /** By node: how many variables it shares with the current one. */
  private readonly shared: IntStack = new IntStack();
  private readonly neighbours: IntStack = new IntStack();
  /** Each sweep over the nodes takes those of at most this size, and raises it. */
  private shortSize: i32 = 2;
  private cursor: i32 = 0;

  constructor(
    readonly plan: Plan,
    private readonly budget: Budget,
  ) {}

  step(): void {
    const plan = this.plan;
    if (this.parents.size < plan.leaves) this.listNextLeaf();
    else if (this.cursor === plan.nodes.length) {
      this.cursor = 0;
      this.shortSize += 1 + (this.shortSize >> 2);
    } else {
      const node = this.cursor++;
      this.budget.chargeWords(2);
      if (this.parents.get(node) === NONE && plan.nodes[node].size <= this.shortSize)
        this.addToNeighbour(node);
    }
  }

  private listNextLeaf(): void {
    const leaf = this.plan.nodes[this.parents.size];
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
      const growth = this.plan.nodes[neighbour].size - 2 * this.shared.get(neighbour);
      this.shared.set(neighbour, 0);
      if (growth >= leastGrowth) continue;
      leastGrowth = growth;
      best = neighbour;
    }
    for (let leaf = 0; best === NONE; leaf++) if (this.topOf(leaf) !== node) best = this.topOf(leaf);
    const sum = this.plan.add(node, best);
    this.parents.set(node, sum);
    this.parents.set(best, sum);
    this.parents.push(NONE);
    this.shared.push(0);
  }

  private countShared(node: i32): void {
    const occurrences = this.occurrences;
    const linear = this.plan.nodes[node];
    for (let index = 0; index < linear.size; index++) {
      for (
        let entry = occurrences.first(linear.rank(index));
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

  /** The latest sum that includes the leaf. */
  private topOf(leaf: i32): i32 {
    let top = leaf;
    while (this.parents.get(top) !== NONE) top = this.parents.get(top);
    if (top !== leaf) this.parents.set(leaf, top);
    return top;
  }
}
