// Finds a maximum flow in the bipartite graph, by breadth-first augmenting paths. Each pigeon must send as many units
// as its bound, each literal carries at most one, and each hole takes at most its bound. When all bounds are 1, this
// is bipartite matching.
//
// If a pigeon has no augmenting path, the pigeons and holes that the search reached are one side of a cut, and
// violate Hall's condition: those holes are full, and every unused literal of those pigeons leads into one of them.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes } from "../../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, newBytes } from "../../../wasm/target.js";
import { NO_LITERAL } from "../../state/literal.js";
import type { Budget } from "../budget.js";
import type { BipartiteGraph } from "./bipartite-graph.js";
import { NONE } from "./bipartite-graph.js";
import type { HallViolator } from "./hall-violator.js";

export class MaxFlow {
  /** Whether some pigeon cannot send all its units. */
  isInfeasible: boolean = false;
  /** By literal: 1 if it carries flow. */
  private hasFlow: Bytes = newBytes(0);
  /** By hole: how many of its literals carry flow. */
  private readonly loads: IntStack = new IntStack();
  /** By pigeon and by hole: the literal through which the search reached it, or NO_LITERAL. */
  private readonly pigeonParents: IntStack = new IntStack();
  private readonly holeParents: IntStack = new IntStack();
  private readonly reachedPigeons: IntStack = new IntStack();
  private readonly reachedHoles: IntStack = new IntStack();
  /** The pigeon that is being served, and how many units it has sent. All earlier ones have sent theirs. */
  private pigeon: i32 = 0;
  private pigeonFlow: i32 = 0;

  constructor(
    private readonly graph: BipartiteGraph,
    private readonly variables: i32,
    private readonly budget: Budget,
  ) {}

  begin(): void {
    const pigeons = this.graph.pigeons;
    this.hasFlow = fittedBytes(this.hasFlow, 2 * this.variables);
    for (let index = 0; index < pigeons.literals.size; index++) this.hasFlow[pigeons.literals.get(index)] = 0;
    this.loads.refill(this.graph.holes.count, 0);
    this.holeParents.refill(this.graph.holes.count, NO_LITERAL);
    this.pigeonParents.refill(pigeons.count, NO_LITERAL);
    this.reachedPigeons.clear();
    this.reachedHoles.clear();
    this.isInfeasible = false;
    this.pigeon = 0;
    this.pigeonFlow = 0;
  }

  /** Seeks one augmenting path. Returns whether there is more to do. */
  step(): boolean {
    this.isInfeasible = !this.augment();
    if (++this.pigeonFlow === this.graph.pigeons.bound(this.pigeon)) {
      this.pigeon++;
      this.pigeonFlow = 0;
    }
    return !this.isInfeasible && this.pigeon < this.graph.pigeons.count;
  }

  /**
   * Copies the pigeons and holes that the failed search reached. Each hole keeps only the literals of those pigeons.
   */
  extractViolator(violator: HallViolator): void {
    if (ASSERTING) invariant(this.isInfeasible, "only a failed search shows a violator");
    const graph = this.graph;
    for (let index = 0; index < this.reachedPigeons.size; index++)
      violator.pigeons.addCopy(graph.pigeons, this.reachedPigeons.get(index));
    for (let index = 0; index < this.reachedHoles.size; index++) {
      const hole = this.reachedHoles.get(index);
      if (ASSERTING)
        invariant(this.loads.get(hole) === graph.holes.bound(hole), "every hole of a violator is full");
      for (let at = 0; at < graph.holes.size(hole); at++) {
        const literal = graph.holes.literal(hole, at);
        if (graph.pigeonOf(literal) !== NONE && this.isReached(graph.pigeonOf(literal)))
          violator.holes.literals.push(literal);
      }
      violator.holes.close(graph.holes.bound(hole));
    }
  }

  private isReached(pigeon: i32): boolean {
    return pigeon === this.reachedPigeons.get(0) || this.pigeonParents.get(pigeon) !== NO_LITERAL;
  }

  /**
   * Sends one more unit from the current pigeon, if it can. A path ends at a literal whose hole has room, or that has
   * no hole.
   */
  private augment(): boolean {
    const pigeons = this.graph.pigeons;
    while (this.reachedPigeons.size > 0) this.pigeonParents.set(this.reachedPigeons.pop(), NO_LITERAL);
    while (this.reachedHoles.size > 0) this.holeParents.set(this.reachedHoles.pop(), NO_LITERAL);
    this.reachedPigeons.push(this.pigeon);
    for (let next = 0; next < this.reachedPigeons.size; next++) {
      const pigeon = this.reachedPigeons.get(next);
      this.budget.chargeWords(2 + pigeons.size(pigeon));
      for (let index = 0; index < pigeons.size(pigeon); index++) {
        const literal = pigeons.literal(pigeon, index);
        if (this.hasFlow[literal] === 1) continue;
        const hole = this.graph.holeOf(literal);
        if (hole === NONE || this.loads.get(hole) < this.graph.holes.bound(hole)) {
          this.pushFlow(literal);
          return true;
        }
        if (this.holeParents.get(hole) === NO_LITERAL) this.enterHole(hole, literal);
      }
    }
    return false;
  }

  /** A full hole gains room if a pigeon that uses it moves elsewhere, so the search goes on from those pigeons. */
  private enterHole(hole: i32, through: i32): void {
    const holes = this.graph.holes;
    this.holeParents.set(hole, through);
    this.reachedHoles.push(hole);
    this.budget.chargeWords(holes.size(hole));
    for (let index = 0; index < holes.size(hole); index++) {
      const literal = holes.literal(hole, index);
      const pigeon = this.graph.pigeonOf(literal);
      if (pigeon === NONE || this.hasFlow[literal] === 0 || this.isReached(pigeon)) continue;
      this.pigeonParents.set(pigeon, literal);
      this.reachedPigeons.push(pigeon);
    }
  }

  /**
   * Walks the augmenting path back from its last literal. Each pigeon on it takes a new literal and frees the one
   * through which it was reached.
   */
  private pushFlow(last: i32): void {
    const graph = this.graph;
    if (graph.holeOf(last) !== NONE)
      this.loads.set(graph.holeOf(last), this.loads.get(graph.holeOf(last)) + 1);
    for (let literal = last; ; ) {
      if (ASSERTING) invariant(this.hasFlow[literal] === 0, "a forward edge of an augmenting path is unused");
      this.hasFlow[literal] = 1;
      const freed = this.pigeonParents.get(graph.pigeonOf(literal));
      if (freed === NO_LITERAL) return;
      if (ASSERTING)
        invariant(this.hasFlow[freed] === 1, "a backward edge of an augmenting path carries flow");
      this.hasFlow[freed] = 0;
      literal = this.holeParents.get(graph.holeOf(freed));
    }
  }
}
