// Makes and undoes decisions, by the variable order of the current mode.

import type { IntStack } from "../../wasm/int-stack.js";
import { newInts, toFloat, upperBits } from "../../wasm/target.js";
import { variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Phases } from "./phases.js";
import { Queue } from "./queue.js";
import { Random } from "./random.js";
import { Scores } from "./scores.js";

export class Decider {
  isStable: boolean = false;
  private readonly queue: Queue;
  private readonly scores: Scores;

  constructor(
    private readonly trail: Trail,
    private readonly phases: Phases,
    private readonly statistics: Statistics,
    seed: i32,
  ) {
    this.queue = new Queue(trail);
    this.scores = new Scores(trail);
    this.orderVariables(seed);
  }

  /** Seed 0 starts with the formula's last variable, since encodings tend to end with their outputs. */
  private orderVariables(seed: i32): void {
    const count = this.trail.variables;
    const order = newInts(count);
    const random = new Random(seed);
    for (let variable = 0; variable < count; variable++) {
      const rank = seed === 0 ? variable : random.below(variable + 1);
      order[variable] = order[rank];
      order[rank] = variable;
    }
    for (let rank = 0; rank < count; rank++) {
      this.queue.enqueue(order[rank]);
      this.scores.initialize(order[rank], toFloat(rank) / count);
    }
    this.queue.releaseAll();
  }

  switchMode(): void {
    this.isStable = !this.isStable;
    if (this.isStable) this.scores.releaseAll();
    else this.queue.releaseAll();
  }

  /** Higher for the variable that the current mode would rather decide. */
  activity(variable: i32): f64 {
    return this.isStable ? this.scores.score(variable) : toFloat(this.queue.stamp(variable));
  }

  /** The activity as a key to sort by. */
  activityKey(variable: i32): i32 {
    return this.isStable ? upperBits(this.scores.score(variable)) : this.queue.stamp(variable);
  }

  nextVariable(): i32 {
    return this.isStable ? this.scores.best() : this.queue.best();
  }

  decide(): void {
    this.statistics.decisions++;
    this.trail.decide(this.phases.literalFor(this.nextVariable(), this.isStable));
  }

  /** Rewards the variables of a conflict, and remembers how far the trail got without one. */
  noteConflict(variables: IntStack, conflictLevel: i32): void {
    if (this.isStable) {
      this.scores.bump(variables);
      this.phases.noteConsistent(this.trail.start(conflictLevel));
    } else this.queue.bump(variables);
  }

  /** Releasing a late literal that stays assigned is harmless: both orders skip assigned variables. */
  backtrack(level: i32): void {
    const trail = this.trail;
    if (level === trail.decisionLevel) return;
    for (let position = trail.start(level + 1), end = trail.size; position < end; position++) {
      const variable = variableOf(trail.literals[position]);
      this.phases.save(variable);
      if (this.isStable) this.scores.release(variable);
      else this.queue.release(variable);
    }
    trail.backtrack(level);
  }
}
