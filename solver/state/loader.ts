// Takes in the formula's clauses. Each gets the next input id, even if it is dropped. Between calls the trail is kept,
// as far as two literals of each new clause can still be watched.

import { Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import { ASSERTING, fittedBytes, invariant, larger, newBytes, smaller } from "../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { IRREDUNDANT } from "./clauses.js";
import type { Collector } from "./collector.js";
import { NO_LITERAL, negated, variableOf } from "./literal.js";
import type { Proof } from "./proof.js";
import type { PerVariable, Trail } from "./trail.js";
import type { Watches } from "./watches.js";

export interface Backtracker {
  backtrack(level: i32): void;
}

export class Loader implements PerVariable {
  private nextId: i32 = 0;
  /** The clause being read, without repeated literals. */
  private readonly clause: IntStack = new IntStack();
  private inClause: Bytes = newBytes(0);
  private hadRepeats: boolean = false;
  private isTautology: boolean = false;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly collector: Collector,
    private readonly backtracker: Backtracker,
  ) {
    trail.track(this);
  }

  grow(variables: i32): void {
    this.inClause = fittedBytes(this.inClause, 2 * variables);
  }

  /** Reserves ids for the next `count` clauses. Returns the first, or 0 if the ids would run out. */
  expect(count: i32): i32 {
    if (ASSERTING) invariant(this.clause.size === 0, "the previous batch ended with a whole clause");
    this.nextId = this.proof.isShortOfIds(count) ? 0 : this.proof.reserveIds(count);
    return this.nextId;
  }

  /** NO_LITERAL ends a clause. A clause may span calls. Nothing is propagated yet. */
  read(literals: Ints, count: i32): void {
    for (let index = 0; index < count && !this.proof.isRefuted; index++) {
      const literal = literals[index];
      if (ASSERTING) invariant(variableOf(literal) < this.trail.variables, "the variable is declared");
      if (literal === NO_LITERAL) this.endClause();
      else if (this.inClause[literal] !== 0) this.hadRepeats = true;
      else {
        if (this.inClause[negated(literal)] !== 0) this.isTautology = true;
        this.inClause[literal] = 1;
        this.clause.push(literal);
      }
    }
  }

  /** Like `read`, for one clause that has an id already. */
  adopt(id: i32, literals: Ints, count: i32): void {
    const nextId = this.nextId;
    this.nextId = id;
    this.read(literals, count);
    this.nextId = nextId;
  }

  private endClause(): void {
    const id = this.nextId++;
    if (!this.isTautology) this.add(id);
    for (let index = 0; index < this.clause.size; index++) this.inClause[this.clause.get(index)] = 0;
    this.clause.clear();
    this.hadRepeats = false;
    this.isTautology = false;
  }

  private add(inputId: i32): void {
    const clause = this.clause;
    if (this.trail.decisionLevel > 0) this.backtracker.backtrack(this.watchableLevel());
    if (clause.size > 1 && !this.hadRepeats) {
      this.keep(clause, inputId);
      return;
    }
    if (clause.size === 1 && this.trail.isTrue(clause.get(0))) return;

    // The input clause enters the arena only briefly, so that a proof step can cite it.
    const input = this.clauses.allocate(clause, inputId, IRREDUNDANT);
    const isFalse = clause.size === 0 || (clause.size === 1 && this.trail.isFalse(clause.get(0)));
    let id = inputId;
    if (isFalse) this.proof.refute(input);
    // cake_lpr takes no hint with a repeated literal, so later steps cite a clean copy.
    else if (this.hadRepeats) id = this.proof.derive(clause, input, Origin.input);
    this.clauses.truncate(input);

    if (clause.size > 1) this.keep(clause, id);
    else if (!isFalse) this.trail.assignUnit(clause.get(0), id);
  }

  /** The highest level on which the clause has two literals that are not false, or else the root. They come first. */
  private watchableLevel(): i32 {
    const trail = this.trail;
    if (this.clause.size < 2) return 0;
    trail.raiseWatches(this.clause);
    const second = this.clause.get(1);
    return trail.isFalse(second) ? larger(0, trail.level(variableOf(second)) - 1) : trail.decisionLevel;
  }

  /** Adds a clause of two or more distinct literals. Only at the root may its first two be false. */
  keep(clause: IntStack, id: i32): void {
    const trail = this.trail;
    const ref = this.clauses.allocate(clause, id, IRREDUNDANT);
    for (let index = 0; this.clauses.appliedUnits > 0 && index < clause.size; index++) {
      const variable = variableOf(clause.get(index));
      if (trail.isAssigned(variable))
        this.clauses.appliedUnits = smaller(this.clauses.appliedUnits, trail.position(variable));
    }
    // The first clauses are watched all at once, by the collector's first pass.
    if (this.collector.isRunning()) return;
    this.watches.attach(ref);
    for (let index = 0; index < 2; index++) {
      const literal = clause.get(index);
      if (ASSERTING)
        invariant(trail.decisionLevel === 0 || !trail.isFalse(literal), "a new watch is not false");
      if (trail.isFalse(literal))
        trail.propagated = smaller(trail.propagated, trail.position(variableOf(literal)));
    }
  }
}
