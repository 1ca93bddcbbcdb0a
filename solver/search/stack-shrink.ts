// Assignment stack shrinking (Nadel and Ryvchin). After learning a poor clause, the search backs
// up further than it must and falsifies the clause's literals again, which leaves the decisions
// that had no part in the conflict off the trail. It changes the search, and no clause.

import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant, toFloat } from "../../wasm/target.js";
import type { Options } from "../options.js";
import { negated, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Decider } from "./decide.js";
import { LiteralOrder } from "./literal-order.js";
import { StackThreshold } from "./stack-threshold.js";

export const NO_LEVEL = -1;

export class StackShrinker {
  private readonly isOn: boolean;
  private readonly isJerusat: boolean;
  private readonly countsLevels: boolean;
  private readonly threshold: StackThreshold;
  private readonly order: LiteralOrder;
  /** The literals to falsify, from `next` on. Empty unless the last conflict shrank the stack. */
  private readonly pending: IntStack = new IntStack();
  private next: i32 = 0;

  constructor(
    private readonly trail: Trail,
    decider: Decider,
    options: Options,
    private readonly statistics: Statistics,
  ) {
    this.isOn = options.stackShrinking !== "none";
    this.isJerusat = options.stackShrinking === "jerusat";
    this.countsLevels = options.stackShrinking === "levels";
    this.threshold = new StackThreshold(options.stackInterval);
    this.order = new LiteralOrder(trail, decider, options.stackOrder, options.seed);
  }

  /** Takes each learned clause, false and highest level first. Returns a backtrack level or NO_LEVEL. */
  consider(clause: IntStack, glue: i32): i32 {
    if (!this.isOn) return NO_LEVEL;
    const hasJustShrunk = this.pending.size > 0;
    this.pending.clear();
    this.next = 0;
    const measure = this.countsLevels ? glue : clause.size;
    const isPoor = this.isJerusat ? clause.size === glue : toFloat(measure) > this.threshold.value;
    this.threshold.add(measure);
    if (!isPoor || hasJustShrunk || clause.size === 1) return NO_LEVEL;

    const level = this.isJerusat
      ? this.levelAt(clause, clause.size - 1) - 1
      : this.levelBelowFirstGap(clause);
    if (level === NO_LEVEL) return NO_LEVEL;
    if (ASSERTING) invariant(level < this.levelAt(clause, 0), "stack shrinking undoes the conflict level");
    this.statistics.stackShrinks++;
    this.pending.pushAll(clause);
    for (let index = 0; index < clause.size; index++) this.order.noteLevel(variableOf(clause.get(index)));
    this.order.sort(this.pending);
    return level;
  }

  /** Whether a literal is left to falsify. This holds even if the clause is satisfied by now. */
  hasDecision(): boolean {
    const pending = this.pending;
    while (this.next < pending.size && this.trail.isAssigned(variableOf(pending.get(this.next)))) this.next++;
    return this.next < pending.size;
  }

  decide(): void {
    this.statistics.decisions++;
    this.statistics.stackDecisions++;
    this.trail.decide(negated(this.pending.get(this.next++)));
  }

  /** Chaff's rule: the clause's lowest level that is at least 2 below its next higher one. */
  private levelBelowFirstGap(clause: IntStack): i32 {
    for (let index = clause.size - 1; index > 0; index--) {
      const level = this.levelAt(clause, index);
      if (this.levelAt(clause, index - 1) - level >= 2) return level;
    }
    return NO_LEVEL;
  }

  private levelAt(clause: IntStack, index: i32): i32 {
    return this.trail.level(variableOf(clause.get(index)));
  }
}
