// The elaborator's output: LRAT steps, the last of the proof first. `proof/steps/words.ts` has their layout.
//
// A root literal is cited through a unit clause of its own, so that the chain of reasons behind
// it is spelled out once. That unit is proved when the literal is undone: at its earliest point.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Ints } from "../../../wasm/target.js";
import { fittedInts, newInts } from "../../../wasm/target.js";
import type { Assignment } from "./assignment.js";
import type { Clauses } from "./clauses.js";
import type { Core } from "./core.js";
import { NO_LITERAL, variableOf } from "./literal.js";

const NO_ID = 0;

export class Steps {
  readonly words: IntStack = new IntStack();
  /** By variable: the id of a unit clause that has been cited, and is yet to be proved. */
  private promised: Ints = newInts(0);
  private readonly lemma: IntStack = new IntStack();
  private readonly hints: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly assignment: Assignment,
    private readonly core: Core,
    /** New clauses take the ids after this. */
    public latestId: i32,
  ) {}

  grow(variables: i32): void {
    this.promised = fittedInts(this.promised, variables);
  }

  write(id: i32, lemma: IntStack, hints: IntStack): void {
    this.words.push(id);
    this.words.push(lemma.size);
    this.words.push(hints.size);
    this.words.pushAll(lemma);
    this.words.pushAll(hints);
  }

  // @inline
  cite(ref: i32): i32 {
    this.core.use(ref);
    return this.clauses.id(ref);
  }

  /** The id of a unit clause that gives this root literal's variable its value. */
  citeUnit(literal: i32): i32 {
    const variable = variableOf(literal);
    if (this.promised[variable] !== NO_ID) return this.promised[variable];
    const reason = this.assignment.reason(literal);
    if (this.clauses.size(reason) === 1) return this.cite(reason);
    this.promised[variable] = ++this.latestId;
    return this.latestId;
  }

  /** Keeps the promises for the root literals from this position on. */
  proveUnits(start: i32): void {
    for (let position = this.assignment.size - 1; position >= start; position--) {
      const literal = this.assignment.literals[position];
      const id = this.promised[variableOf(literal)];
      if (id !== NO_ID) this.prove(id, literal, this.assignment.reason(literal));
      this.promised[variableOf(literal)] = NO_ID;
    }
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
      if (literal !== unit) this.hints.push(this.citeUnit(literal));
    }
    this.hints.push(this.cite(reason));
    this.write(id, this.lemma, this.hints);
  }
}
