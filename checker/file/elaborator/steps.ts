// The elaborator's output: LRAT steps, the last of the proof first.
//
// A root literal is cited through a unit clause of its own, so that the chain of reasons behind
// it is spelled out once. The unit is proved when the backward pass unassigns the literal.

import { StepLog } from "../../../proof/steps/log.js";
import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { ASSERTING, fittedInts, invariant, newInts } from "../../../wasm/target.js";
import type { Clauses } from "./clauses.js";
import { NO_CLAUSE, State } from "./clauses.js";
import type { Core } from "./core.js";
import { NO_LITERAL, variableOf } from "./literal.js";
import type { Trail } from "./trail.js";

const NO_ID = 0;

export class Steps {
  readonly log: StepLog = new StepLog();
  /** Elaborators that share a proof take new ids in turn. */
  idStride: i32 = 1;
  /** By variable: the id of a unit clause that has been cited, and is yet to be proved. */
  private unitIds: Ints = newInts(0);
  private readonly lemma: IntStack = new IntStack();
  private readonly hints: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly core: Core,
    /** New clauses take the ids after this. */
    public latestId: i32,
  ) {}

  grow(variables: i32): void {
    this.unitIds = fittedInts(this.unitIds, variables);
  }

  write(id: i32, lemma: IntStack, hints: IntStack): void {
    this.log.derive(id, lemma, hints, Origin.deduced);
  }

  writeByWitness(id: i32, lemma: IntStack, witness: IntStack, hints: IntStack): void {
    this.log.deriveByWitness(id, lemma, witness, hints, Origin.deduced);
  }

  // @inline
  cite(ref: i32): i32 {
    if (ASSERTING) invariant(this.clauses.state(ref) !== State.Garbage, "only live clauses are cited");
    this.core.mark(ref);
    return this.clauses.id(ref);
  }

  /** The id of a unit clause that gives this root literal's variable its value. */
  citeUnit(literal: i32): i32 {
    if (ASSERTING)
      invariant(this.trail.values[literal] !== 0, "a unit is cited only for an assigned variable");
    const variable = variableOf(literal);
    if (this.unitIds[variable] !== NO_ID) return this.unitIds[variable];
    const reason = this.trail.reason(literal);
    if (ASSERTING) invariant(reason !== NO_CLAUSE, "a root literal has a reason");
    if (this.clauses.size(reason) === 1) return this.cite(reason);
    this.latestId += this.idStride;
    this.unitIds[variable] = this.latestId;
    return this.latestId;
  }

  /** Proves the unit clauses that have been cited for the root literals from this position on. */
  proveUnits(start: i32): void {
    for (let position = this.trail.size - 1; position >= start; position--)
      this.proveUnit(this.trail.literals[position]);
  }

  /** The same for one root literal. It may cite units for earlier ones. */
  proveUnit(literal: i32): void {
    const id = this.unitIds[variableOf(literal)];
    if (id !== NO_ID) this.prove(id, literal, this.trail.reason(literal));
    this.unitIds[variableOf(literal)] = NO_ID;
  }

  /** Derives the empty clause from one that is false at the root. */
  refute(conflict: i32): void {
    this.prove(++this.latestId, NO_LITERAL, conflict);
  }

  private prove(id: i32, unit: i32, reason: i32): void {
    this.lemma.clear();
    this.hints.clear();
    if (unit !== NO_LITERAL) this.lemma.push(unit);
    for (let index = 0; index < this.clauses.size(reason); index++) {
      const literal = this.clauses.literal(reason, index);
      if (ASSERTING)
        invariant(literal === unit || this.trail.isFalse(literal), "a reason's other literals are false");
      if (literal !== unit) this.hints.push(this.citeUnit(literal));
    }
    this.hints.push(this.cite(reason));
    this.write(id, this.lemma, this.hints);
  }
}
