// The values that a caller would like. They are the phases of their variables for the whole call. At first they are
// also decided before all else and in their order, so that an easy formula gives up one only for an earlier one.

import { IntStack } from "../../wasm/int-stack.js";
import { isNegative, variableOf } from "../state/literal.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Phases } from "./phases.js";
import { Phase } from "./phases.js";

/** A fixed order of decisions would cripple a hard search. */
const ORDERED_CONFLICTS: f64 = 1000;

export class Preferences {
  private readonly literals: IntStack = new IntStack();
  private orderedUntilConflict: f64 = 0;
  /** The literals before this one were assigned when the trail had this level. */
  private next: i32 = 0;
  private level: i32 = 0;

  constructor(
    private readonly trail: Trail,
    private readonly phases: Phases,
    private readonly statistics: Statistics,
  ) {}

  /** Of a literal and its negation, the first counts. */
  replace(literals: IntStack): void {
    while (this.literals.size > 0) this.phases.force(variableOf(this.literals.pop()), Phase.Unset);
    this.literals.pushAll(literals);
    for (let index = literals.size - 1; index >= 0; index--)
      this.phases.force(
        variableOf(literals.get(index)),
        isNegative(literals.get(index)) ? Phase.False : Phase.True,
      );
    this.orderedUntilConflict = literals.size > 0 ? this.statistics.conflicts + ORDERED_CONFLICTS : 0;
    this.next = 0;
  }

  // @inline
  isDue(): boolean {
    return this.statistics.conflicts < this.orderedUntilConflict && this.seekOpen();
  }

  decide(): void {
    this.statistics.decisions++;
    this.trail.decide(this.literals.get(this.next));
    this.level = this.trail.decisionLevel;
  }

  private seekOpen(): boolean {
    if (this.trail.decisionLevel < this.level) this.next = 0;
    this.level = this.trail.decisionLevel;
    while (this.next < this.literals.size && this.trail.isAssigned(variableOf(this.literals.get(this.next))))
      this.next++;
    return this.next < this.literals.size;
  }
}
