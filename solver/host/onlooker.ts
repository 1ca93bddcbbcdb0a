// Shows what the plain build does to a caller, in the formula's own literals.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Engine } from "../engine.js";
import { Observer } from "../observer.js";
import { isNegative, variableOf } from "../state/literal.js";

export interface Vivification {
  readonly before: number[];
  readonly after: number[];
  /** Of the clause before. */
  readonly glue: number;
}

export interface Onlooker {
  /** Called for every attempt, also one that removes nothing. */
  onVivification?(attempt: Vivification): void;
}

export class Reporter extends Observer {
  constructor(
    private readonly onlooker: Onlooker,
    private readonly engine: () => Engine,
  ) {
    super();
  }

  override vivified(ref: number, kept: IntStack): void {
    const glue = this.engine().clauses.glue(ref);
    this.onlooker.onVivification?.({ before: this.clause(ref), after: this.literals(kept), glue });
  }

  private clause(ref: number): number[] {
    const { clauses } = this.engine();
    return Array.from({ length: clauses.size(ref) }, (_, index) => this.name(clauses.literal(ref, index)));
  }

  private literals(literals: IntStack): number[] {
    return Array.from({ length: literals.size }, (_, index) => this.name(literals.get(index)));
  }

  private name(literal: number): number {
    const name = this.engine().proof.names[variableOf(literal)];
    return isNegative(literal) ? -name : name;
  }
}
