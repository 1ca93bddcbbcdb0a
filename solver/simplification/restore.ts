// Reactivates an eliminated or substituted variable when a later clause or assumption contains it.

import { IntStack } from "../../wasm/int-stack.js";
import type { Ints } from "../../wasm/target.js";
import { ASSERTING, invariant } from "../../wasm/target.js";
import type { Decider } from "../search/decide.js";
import { NO_LITERAL, variableOf } from "../state/literal.js";
import type { Loader } from "../state/loader.js";
import type { ReconstructionStack } from "../state/reconstruction.js";
import type { Statistics } from "../statistics.js";

export class Restorer {
  private readonly pending: IntStack = new IntStack();
  private readonly clause: IntStack = new IntStack();

  constructor(
    private readonly reconstruction: ReconstructionStack,
    private readonly loader: Loader,
    private readonly decider: Decider,
    private readonly statistics: Statistics,
  ) {}

  /** Freezes each variable that it restores, since that is likely to be needed again, and each assumed one. */
  restore(literals: Ints, count: i32, areAssumed: boolean): void {
    for (let index = 0; index < count; index++) {
      if (literals[index] === NO_LITERAL) continue;
      const variable = variableOf(literals[index]);
      const isInactive = this.reconstruction.isInactive(variable);
      if (isInactive) this.restoreWithDependents(variable);
      if (isInactive || areAssumed) this.reconstruction.freeze(variable);
    }
  }

  private restoreWithDependents(variable: i32): void {
    const pending = this.pending;
    this.decider.backtrack(0);
    this.release(variable);
    for (let at = 0; at < pending.size; ) {
      const id = pending.get(at++);
      this.clause.resize(pending.get(at++));
      for (let index = 0; index < this.clause.size; index++) {
        const literal = pending.get(at++);
        this.clause.set(index, literal);
        if (this.reconstruction.isInactive(variableOf(literal))) this.release(variableOf(literal));
      }
      this.loader.keep(this.clause, id);
    }
    pending.clear();
  }

  private release(variable: i32): void {
    if (ASSERTING)
      invariant(this.reconstruction.isInactive(variable), "only an inactive variable is restored");
    this.statistics.restoredVariables++;
    this.reconstruction.release(variable, this.pending);
    this.decider.release(variable);
  }
}
