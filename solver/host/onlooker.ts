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
  /** The level on which the search last assigned a literal of the clause. */
  levelOf(literal: number): number;
}

export interface Onlooker {
  /** Called for every attempt, also one that removes nothing. */
  onVivification?(attempt: Vivification): void;
}

export class Reporter extends Observer {
  private readonly levels = new Map<number, number>();

  constructor(
    private readonly onlooker: Onlooker,
    private readonly engine: () => Engine,
  ) {
    super();
  }

  override chosen(ref: number): void {
    const { clauses, trail } = this.engine();
    for (let index = 0; index < clauses.size(ref); index++) {
      const literal = clauses.literal(ref, index);
      this.levels.set(this.name(literal), trail.level(variableOf(literal)));
    }
  }

  override vivified(ref: number, kept: IntStack): void {
    const glue = this.engine().clauses.glue(ref);
    const before = this.clause(ref);
    const levels = before.map((literal) => this.levels.get(literal) as number);
    const levelOf = (literal: number): number => levels[before.indexOf(literal)];
    this.onlooker.onVivification?.({ before, after: this.literals(kept), glue, levelOf });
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
