// Branch and bound on the linear relaxation. It takes the open node of the least bound and plunges from there, and it
// branches by pseudo-costs. Each node keeps the multipliers behind its bound, so that the bound can be proved later.

import type { Task } from "../base/task.js";
import { dive } from "./dive.js";
import type { LinearProgram } from "./linear-program.js";

/** No model in the cube costs less than the bound, which is infinite if the multipliers refute the cube itself. */
export interface Case {
  readonly cube: readonly number[];
  readonly bound: number;
  readonly multipliers: ReadonlyMap<number, number>;
}

interface Node {
  readonly parent?: Node;
  /** The literal that it adds to its parent's cube, and how far that moves the parent's solution. */
  readonly branch?: { readonly literal: number; readonly distance: number };
  /** The parent's, until it is solved. */
  cost: number;
  multipliers?: ReadonlyMap<number, number> | undefined;
  children?: readonly Node[] | undefined;
}

const LEAST_RISE = 1e-6;
/** Rounding the multipliers may lose this much of a bound. */
const MARGIN = 1e-3;
/** The tree stops growing once it keeps so many multipliers, which take some 200 MB. */
const MAX_KEPT = 4e6;
const WORK_PER_NODE = 2e4;
/** About what it costs the solver to try an assignment. */
const WORK_PER_PROPOSAL = 2e6;
const MAX_DIVE_WORK = 1e8;
const DIVING_SHARE = 0.2;
/** It stays with a child whose cost is within this share of the gap, since the basis at hand suits that one. */
const PLUNGING_SHARE = 0.25;

/** Never -0. */
const roundedUp = (cost: number): number => Math.ceil(cost - MARGIN) + 0;

function cubeOf(node: Node): number[] {
  const cube: number[] = [];
  for (let at: Node | undefined = node; at?.branch; at = at.parent) cube.push(at.branch.literal);
  return cube;
}

export class BranchAndBound {
  private readonly root: Node = { cost: -Infinity };
  /** The dearest first. */
  private readonly open: Node[] = [];
  private next: Node | undefined = this.root;
  /** The least cost among the nodes that will not be split. */
  private leastClosed = Infinity;
  private kept = 0;
  private divingWork = 0;
  nodes = 0;
  /** By literal, and for 0 over all: the rises of the cost for each unit of distance. */
  private readonly rises = new Map<number, { total: number; count: number }>();

  constructor(private readonly program: LinearProgram) {}

  /** No model costs less. */
  get bound(): number {
    return roundedUp(
      Math.min(this.leastClosed, this.open.at(-1)?.cost ?? Infinity, this.next?.cost ?? Infinity),
    );
  }

  get isDone(): boolean {
    return !this.next || this.kept > MAX_KEPT;
  }

  /** Solves a node, unless the work runs out. It may return an assignment that is worth a try as a model. */
  *step(best: number, lastWork: number): Task<Int32Array | undefined> {
    const { program } = this;
    const node = this.next as Node;
    program.assume(cubeOf(node));
    program.work += WORK_PER_NODE;
    const cutoff = best - 0.5;
    const outcome = yield* program.solve(lastWork, cutoff);
    if (outcome === "unfinished") return undefined;
    this.nodes++;
    this.record(node, outcome === "infeasible");
    const isPromising = outcome === "optimal" && roundedUp(node.cost) < best;
    node.children = isPromising ? this.split(node) : undefined;
    if (!node.children) this.leastClosed = Math.min(this.leastClosed, node.cost);
    this.chooseNext(node, best);
    if (!isPromising || (node.children && this.divingWork > DIVING_SHARE * program.work)) return undefined;
    const before = program.work;
    const literals = yield* dive(program, cubeOf(node), cutoff, before + MAX_DIVE_WORK);
    this.divingWork += program.work - before + WORK_PER_PROPOSAL;
    return literals;
  }

  /** Cubes that cover all assignments, each with at least this bound. It must be no more than `bound`. */
  *cases(target: number): Generator<Case> {
    for (const pending = [this.root]; pending.length > 0; ) {
      const node = pending.pop() as Node;
      const bound = roundedUp(node.cost);
      if (bound < target) pending.push(...(node.children as Node[]));
      else yield { cube: cubeOf(node), bound, multipliers: node.multipliers as Case["multipliers"] };
    }
  }

  private record(node: Node, isInfeasible: boolean): void {
    const multipliers = this.program.multipliers();
    const cost = this.program.boundBy(multipliers, isInfeasible);
    this.kept += multipliers.size + 10;
    if (node.branch && cost < Infinity)
      for (const key of [node.branch.literal, 0]) {
        const { total, count } = this.rises.get(key) ?? { total: 0, count: 0 };
        this.rises.set(key, {
          total: total + Math.max(0, cost - node.cost) / node.branch.distance,
          count: count + 1,
        });
      }
    // Rounding may leave a node below its parent, whose multipliers hold for it too.
    [node.cost, node.multipliers] =
      cost >= node.cost ? [cost, multipliers] : [node.cost, node.parent?.multipliers];
  }

  /** The child to go on with comes first. Undefined if the solution is whole. */
  private split(node: Node): Node[] | undefined {
    const expected = (literal: number): number => {
      const { total, count } = this.rises.get(literal) ?? this.rises.get(0) ?? { total: 1, count: 1 };
      return LEAST_RISE + total / count;
    };
    let [chosen, value, most] = [0, 0, 0];
    for (const [variable, own] of this.program.fractions()) {
      const score = expected(variable) * (1 - own) * expected(-variable) * own;
      if (score > most) [chosen, value, most] = [variable, own, score];
    }
    if (chosen === 0) return undefined;
    const branches = [
      { literal: chosen, distance: 1 - value },
      { literal: -chosen, distance: value },
    ];
    return branches.map((branch) => ({ parent: node, branch, cost: node.cost }));
  }

  private chooseNext({ children = [], cost }: Node, best: number): void {
    const { open } = this;
    const least = open.at(-1)?.cost ?? cost;
    const goesOn = children.length > 0 && cost <= least + PLUNGING_SHARE * (best - least);
    for (const child of children.slice(Number(goesOn)))
      open.splice(open.findLastIndex((other) => other.cost >= cost) + 1, 0, child);
    this.next = goesOn ? children[0] : open.pop();
  }
}
