// Applies root-level units to the clauses: deletes those they satisfy and strips the literals
// they falsify. That shortens propagation, and spares later proof steps from citing the units.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import { ASSERTING, invariant, toFloat } from "../../wasm/target.js";
import type { Clauses } from "../state/clauses.js";
import { FIRST_CLAUSE } from "../state/clauses.js";
import type { Collector } from "../state/collector.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Statistics } from "../statistics.js";
import type { Pass } from "./agenda.js";

const CLAUSES_PER_STEP = 1024;

/** A pass costs up to a tick for each word of the arena. This keeps it to a small share of the run. */
const TICKS_BETWEEN_PER_WORD: f64 = 20;
/** The search may well end a large formula before a first pass would, so it goes first for so long. */
const FIRST_TICKS_PER_WORD: f64 = 4;
const FREE_TICKS: f64 = 1e6;

export class Cleaner implements Pass {
  private dueAtTick: f64 = 0;
  private next: i32 = 0;
  private end: i32 = 0;
  private readonly literals: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly statistics: Statistics,
  ) {}

  isDue(): boolean {
    const trail = this.trail;
    return (
      trail.decisionLevel === 0 &&
      trail.size > this.clauses.appliedUnits &&
      this.statistics.ticks >= this.dueAtTick &&
      this.statistics.ticks + FREE_TICKS >= FIRST_TICKS_PER_WORD * toFloat(this.clauses.end)
    );
  }

  begin(): boolean {
    if (ASSERTING)
      invariant(this.trail.decisionLevel === 0, "only root-level literals are removed from clauses");
    if (this.trail.size === this.clauses.appliedUnits) return false;
    this.clauses.appliedUnits = this.trail.size;
    // Rebuilding the watches visits every variable, and retired activation literals can far outnumber the words.
    const words = toFloat(this.clauses.end) + toFloat(this.trail.variables);
    this.dueAtTick = this.statistics.ticks + TICKS_BETWEEN_PER_WORD * words;
    this.next = FIRST_CLAUSE;
    this.end = this.clauses.end;
    this.collector.suspend();
    return true;
  }

  step(): boolean {
    const clauses = this.clauses;
    for (let count = 0; count < CLAUSES_PER_STEP && this.next < this.end; count++) {
      this.statistics.ticks += 2;
      if (!clauses.isGarbage(this.next)) this.clean(this.next);
      this.next = clauses.next(this.next);
    }
    if (this.next === this.end) this.collector.resume();
    return this.next < this.end;
  }

  private clean(ref: i32): void {
    const literals = this.literals;
    const size = this.clauses.size(ref);
    literals.clear();
    for (let index = 0; index < size; index++) {
      const literal = this.clauses.literal(ref, index);
      if (!this.trail.isFalse(literal)) literals.push(literal);
    }
    if (!this.trail.satisfies(literals)) {
      if (literals.size === size) return;
      if (ASSERTING) invariant(literals.size >= 2, "propagation has left no unit clause");
      this.statistics.strengthenedLiterals += size - literals.size;
      this.clauses.allocateShortened(literals, this.proof.derive(literals, ref, Origin.strengthened), ref);
    }
    this.proof.delete(ref);
  }
}
