// Some formulas are satisfied by giving all variables one value, in their order or against it, with
// propagation in between. Each of the four tries ends at its first conflict.

import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Decider } from "../search/decide.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { negated, positive } from "../state/literal.js";
import type { Propagator } from "../state/propagate.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Agenda, Pass } from "./agenda.js";

const TRIES = 4;

export class Lucky implements Pass {
  private tries: i32 = 0;
  private decided: i32 = 0;

  constructor(
    private readonly trail: Trail,
    private readonly propagator: Propagator,
    private readonly decider: Decider,
    private readonly agenda: Agenda,
    private readonly statistics: Statistics,
  ) {}

  begin(): boolean {
    return !this.trail.isComplete();
  }

  step(): boolean {
    const trail = this.trail;
    let variable = this.nextVariable();
    while (trail.isAssigned(variable)) variable = this.nextVariable();
    const literal = (this.tries & 1) === 0 ? negated(positive(variable)) : positive(variable);
    if (this.propagator.tryDecision(literal) !== NO_CLAUSE) {
      trail.backtrack(0);
      this.decided = 0;
      return ++this.tries < TRIES;
    }
    if (!trail.isComplete()) return true;
    // This saves the model as the phases, which the search then follows without a conflict.
    this.statistics.luckyModels++;
    this.decider.backtrack(0);
    this.agenda.cancel();
    return false;
  }

  private nextVariable(): i32 {
    const index = this.decided++;
    if (ASSERTING) invariant(index < this.trail.variables, "an incomplete trail leaves a variable to decide");
    return this.tries < 2 ? index : this.trail.variables - 1 - index;
  }
}
