// Adapts the engine's Observer hooks to a caller's TraceListener, which sees the formula's own literals.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Engine } from "../engine.js";
import { Observer } from "../observer.js";
import { NO_CLAUSE } from "../state/clauses.js";
import { variableOf } from "../state/literal.js";

export interface Vivification {
  readonly before: number[];
  readonly after: number[];
  /** The glue of the clause before vivification. */
  readonly glue: number;
  /** The level on which the search last assigned a literal of the clause. */
  levelOf(literal: number): number;
}

export interface TrailEntry {
  readonly literal: number;
  readonly reason?: readonly number[] | undefined;
}

export interface Learning {
  /** The decisions, and the literals that led to the conflict. */
  readonly trail: TrailEntry[];
  /** By entry: its level as the engine has it. */
  readonly levels: number[];
  readonly conflict: number[];
  /** After minimizing and shrinking, but before binary minimization. */
  readonly learned: number[];
}

export interface TraceListener {
  onLearning?(learning: Learning): void;
  /** Called for every attempt, also one that removes nothing. */
  onVivification?(attempt: Vivification): void;
}

export class TraceAdapter extends Observer {
  private readonly levels = new Map<number, number>();

  constructor(
    private readonly traceListener: TraceListener,
    private readonly engine: () => Engine,
  ) {
    super();
  }

  override shortened(conflict: number, clause: IntStack): void {
    if (!this.traceListener.onLearning) return;
    const { trail } = this.engine();
    const literals = Array.from(this.positionsBehind(conflict), (position) => trail.literals[position]);
    this.traceListener.onLearning({
      trail: literals.map((literal) => this.entry(literal)),
      levels: literals.map((literal) => trail.level(variableOf(literal))),
      conflict: this.clause(conflict),
      learned: this.literals(clause),
    });
  }

  override chosen(ref: number): void {
    const { clauses, trail } = this.engine();
    for (let index = 0; index < clauses.size(ref); index++) {
      const literal = clauses.literal(ref, index);
      this.levels.set(this.external(literal), trail.level(variableOf(literal)));
    }
  }

  override vivified(ref: number, kept: IntStack): void {
    const glue = this.engine().clauses.glue(ref);
    const before = this.clause(ref);
    const levels = before.map((literal) => this.levels.get(literal) as number);
    const levelOf = (literal: number): number => levels[before.indexOf(literal)];
    this.traceListener.onVivification?.({ before, after: this.literals(kept), glue, levelOf });
  }

  /** The trail positions of the conflict's cone, ascending. All decisions are added, to keep the levels. */
  private positionsBehind(conflict: number): Int32Array {
    const { clauses, trail } = this.engine();
    const positions = new Set<number>();
    const addClause = (ref: number): void => {
      if (ref === NO_CLAUSE) return;
      for (let index = 0; index < clauses.size(ref); index++)
        positions.add(trail.position(variableOf(clauses.literal(ref, index))));
    };
    addClause(conflict);
    for (const position of positions) addClause(trail.reason(variableOf(trail.literals[position])));
    for (let level = 1; level <= trail.decisionLevel; level++) positions.add(trail.start(level));
    return Int32Array.from(positions).sort();
  }

  private entry(assigned: number): TrailEntry {
    const { trail } = this.engine();
    const literal = this.external(assigned);
    const reason = trail.reason(variableOf(assigned));
    if (trail.level(variableOf(assigned)) === 0) return { literal, reason: [literal] };
    return reason === NO_CLAUSE ? { literal } : { literal, reason: this.clause(reason) };
  }

  private clause(ref: number): number[] {
    const { clauses } = this.engine();
    return Array.from({ length: clauses.size(ref) }, (_, index) =>
      this.external(clauses.literal(ref, index)),
    );
  }

  private literals(literals: IntStack): number[] {
    return Array.from({ length: literals.size }, (_, index) => this.external(literals.get(index)));
  }

  private external(literal: number): number {
    return this.engine().proof.variables.externalLiteral(literal);
  }
}
