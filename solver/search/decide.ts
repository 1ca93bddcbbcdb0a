// Makes and undoes decisions, by the variable order of the current mode.

import type { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant, toFloat, upperBits } from "../../wasm/target.js";
import type { Options } from "../options.js";
import { variableOf } from "../state/literal.js";
import type { Backtracker } from "../state/loader.js";
import type { PerVariable, Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import { RandomBursts } from "./bursts.js";
import type { Phases } from "./phases.js";
import { Random } from "./random.js";
import { VmtfQueue } from "./vmtf.js";
import { VsidsHeap } from "./vsids.js";

/** A seed swaps about one in this many variables with its neighbour in the first order. */
const SWAP_ODDS = 32;

export class Decider implements PerVariable, Backtracker {
  isStable: boolean = false;
  private readonly queue: VmtfQueue;
  private readonly heap: VsidsHeap;
  private readonly bursts: RandomBursts;
  private orderedVariables: i32 = 0;
  private scoredVariables: i32 = 0;
  /** How many of the root's literals have left the queue. */
  private dequeuedUnits: i32 = 0;

  constructor(
    private readonly trail: Trail,
    private readonly phases: Phases,
    private readonly options: Options,
    private readonly statistics: Statistics,
  ) {
    this.queue = new VmtfQueue(trail);
    this.heap = new VsidsHeap(trail);
    this.bursts = new RandomBursts(trail, options, statistics);
    trail.track(this);
  }

  /**
   * The order starts with the formula's last variable, since encodings tend to end with their outputs.
   * A seed disturbs it only slightly: that is enough for another search, and keeps what the numbering tells.
   */
  grow(variables: i32): void {
    const first = this.orderedVariables;
    const seed = this.options.seed;
    const random = new Random(seed);
    let waiting = first;
    for (let variable = first + 1; variable < variables; variable++) {
      const isSwapped = seed !== 0 && random.below(SWAP_ODDS) === 0;
      this.queue.enqueue(isSwapped ? variable : waiting);
      if (!isSwapped) waiting = variable;
    }
    if (waiting < variables) this.queue.enqueue(waiting);
    this.queue.releaseAll();
    this.orderedVariables = variables;
    if (!this.isStable) return;
    this.scoreNewVariables();
    for (let variable = first; variable < variables; variable++) this.heap.release(variable);
  }

  /** Not before stable mode, so that a short search of a large formula never touches the heap's memory. */
  private scoreNewVariables(): void {
    const first = this.scoredVariables;
    const count = this.orderedVariables - first;
    for (let rank = 0; rank < count; rank++) this.heap.initialize(first + rank, toFloat(rank) / count);
    this.scoredVariables = this.orderedVariables;
  }

  switchMode(): void {
    this.isStable = !this.isStable;
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "modes are switched at the root");
    if (this.isStable) {
      this.scoreNewVariables();
      this.heap.releaseAll();
    } else this.queue.releaseAll();
  }

  /** At the root: takes the variables that simplification has removed out of the way of later decisions. */
  tidy(): void {
    this.queue.sinkAssigned();
    this.statistics.ticks += this.trail.variables;
  }

  /** Higher for the variable that the current mode would rather decide. */
  activity(variable: i32): f64 {
    return this.isStable ? this.heap.score(variable) : toFloat(this.queue.stamp(variable));
  }

  /** The activity as a key to sort by. */
  activityKey(variable: i32): i32 {
    return this.isStable ? upperBits(this.heap.score(variable)) : this.queue.stamp(variable);
  }

  nextVariable(): i32 {
    return this.isStable ? this.heap.best() : this.queue.best();
  }

  decide(assumptionLevels: i32): void {
    if (ASSERTING)
      invariant(this.trail.propagated === this.trail.size, "a decision follows full propagation");
    this.statistics.decisions++;
    // A model checker retires a variable in each call, and every later model would have to walk past it.
    while (this.dequeuedUnits < this.trail.rootSize())
      this.queue.remove(variableOf(this.trail.literals[this.dequeuedUnits++]));
    const best = this.nextVariable();
    const variable = this.isStable ? best : this.bursts.choose(best, assumptionLevels);
    this.trail.decide(this.phases.literalFor(variable, this.isStable));
  }

  /** Bumps the variables of a conflict. Stable mode also updates the target and best phases. */
  noteConflict(variables: IntStack, conflictLevel: i32): void {
    if (this.isStable) {
      this.heap.bump(variables);
      this.phases.noteConsistent(this.trail.start(conflictLevel));
    } else this.queue.bump(variables);
  }

  /** Saves phases and backtracks. It also releases literals that stay assigned, which both orders skip. */
  backtrack(level: i32): void {
    const trail = this.trail;
    if (level === trail.decisionLevel) return;
    for (let position = trail.start(level + 1), end = trail.size; position < end; position++) {
      const variable = variableOf(trail.literals[position]);
      this.phases.save(variable);
      this.release(variable);
    }
    trail.backtrack(level);
  }

  // @inline
  release(variable: i32): void {
    if (this.isStable) this.heap.release(variable);
    else this.queue.release(variable);
  }
}
