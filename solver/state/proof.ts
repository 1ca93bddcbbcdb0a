// Every change to the clause set passes through here: it numbers derived clauses and tells the listeners.

import type { ProofListener } from "../../proof/steps/listener.js";
import { ORIGIN_COUNT, Origin } from "../../proof/steps/origin.js";
import { IntStack } from "../../wasm/int-stack.js";
import type { Floats } from "../../wasm/target.js";
import { ASSERTING, invariant, newFloats } from "../../wasm/target.js";
import type { Statistics } from "../statistics.js";
import type { Clauses } from "./clauses.js";
import type { ResolutionChain } from "./hints.js";
import { Hints } from "./hints.js";
import { variableOf } from "./literal.js";
import type { Trail } from "./trail.js";
import { VariableMap } from "./variable-map.js";

/** Ids are 32-bit, as in drat-trim and lrat-trim. */
const MAX_ID = 0x7fffffff;

export class Proof {
  readonly variables: VariableMap;
  readonly stepsByOrigin: Floats = newFloats(ORIGIN_COUNT);
  /** Whether the empty clause has been derived. */
  isRefuted: boolean = false;
  emptyClauseId: i32 = 0;
  /** How many input clauses have had ids reserved. */
  inputs: i32 = 0;
  latestId: i32 = 0;
  private readonly listeners: ProofListener[] = [];
  private needsHints: boolean = false;
  private needsDeletedLiterals: boolean = false;
  private readonly hints: Hints;
  private readonly external: IntStack = new IntStack();
  private readonly scratch: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly statistics: Statistics,
  ) {
    this.variables = new VariableMap(trail);
    this.hints = new Hints(clauses, trail);
  }

  /** Starts the proof of another formula. */
  clear(): void {
    this.latestId = 0;
    this.isRefuted = false;
    this.hints.clear();
  }

  /** A listener knows clauses either by id, and gets hints, or by their literals, and gets those of deletions. */
  listen(listener: ProofListener, usesIds: boolean): void {
    this.listeners.push(listener);
    if (usesIds) this.needsHints = true;
    else this.needsDeletedLiterals = true;
  }

  /** Keeps enough ids for one turn of the search: a unit for each variable, or one batch of clauses. */
  isShortOfIds(inputs: i32): boolean {
    return MAX_ID - this.latestId - inputs <= this.trail.variables + (1 << 20);
  }

  /** Reserves ids for `count` input clauses, and returns the first. */
  reserveIds(count: i32): i32 {
    this.inputs += count;
    this.latestId += count;
    return this.latestId - count + 1;
  }

  /**
   * Derives `lemma` and returns its id. Falsifying the lemma must falsify the clause
   * `conflict` through reasons on the trail, so call this before backtracking.
   */
  derive(lemma: IntStack, conflict: i32, origin: Origin): i32 {
    if (this.needsHints) this.hints.collect(lemma, conflict);
    return this.add(lemma, this.hints.ids, origin);
  }

  /** The hints that `derive` would give, without the last: those that falsify the clause `conflict`. No step is made. */
  hintsUpTo(conflict: i32, lemma: IntStack, into: IntStack): void {
    into.clear();
    if (!this.needsHints) return;
    this.hints.collect(lemma, conflict);
    into.pushAll(this.hints.ids);
    into.pop();
  }

  /** Like `derive`, for a lemma that conflict analysis began with `chain`. */
  deriveAlong(lemma: IntStack, chain: ResolutionChain, origin: Origin): i32 {
    if (this.needsHints) this.hints.collectAlong(lemma, chain);
    return this.add(lemma, this.hints.ids, origin);
  }

  /**
   * Derives a lemma that is RAT on its first literal, of an extension variable. The hints are as in LRAT: the
   * negated id of each clause with the opposite literal, followed by the ids that refute their resolvent.
   */
  deriveRat(lemma: IntStack, hints: IntStack, origin: Origin): i32 {
    if (ASSERTING)
      invariant(this.variables.isExtension(variableOf(lemma.get(0))), "a pivot is an extension variable");
    return this.add(lemma, hints, origin);
  }

  /**
   * Derives a lemma that the engine does not keep. Its literals are numbered as in the proof, so they may be of
   * variables that `VariableMap.reserveExternal` gave. The hints are as in LRAT.
   */
  deriveExternal(literals: IntStack, hints: IntStack, origin: Origin): i32 {
    if (ASSERTING) invariant(!this.isRefuted, "the empty clause is the last one derived");
    if (ASSERTING) invariant(this.latestId < MAX_ID, "clause ids fit 32 bits");
    const id = ++this.latestId;
    this.stepsByOrigin[origin]++;
    if (literals.size === 0) {
      this.isRefuted = true;
      this.emptyClauseId = id;
    }
    for (let index = 0; index < this.listeners.length; index++)
      this.listeners[index].derive(id, literals, hints, origin);
    return id;
  }

  /** Without a listener, only the lemma's size matters. */
  private add(lemma: IntStack, hints: IntStack, origin: Origin): i32 {
    return this.deriveExternal(this.listeners.length === 0 ? lemma : this.externalize(lemma), hints, origin);
  }

  /** Turns a literal propagated at the root into a unit clause. */
  deriveUnit(literal: i32): void {
    const variable = variableOf(literal);
    this.scratch.clear();
    this.scratch.push(literal);
    this.trail.fix(variable, this.derive(this.scratch, this.trail.reason(variable), Origin.unit));
  }

  /** Derives the empty clause from one that is false at the root. */
  refute(conflict: i32): void {
    if (ASSERTING) invariant(this.trail.decisionLevel === 0, "a refutation depends on no decision");
    this.scratch.clear();
    this.derive(this.scratch, conflict, Origin.refutation);
  }

  /** Marks a clause as garbage. Its watches must go before the next propagation. */
  delete(ref: i32): void {
    this.statistics.deletedClauses++;
    this.clauses.markGarbage(ref);
    if (this.needsDeletedLiterals) this.clauses.copyLiterals(ref, this.scratch);
    else this.scratch.clear();
    this.forget(this.clauses.id(ref), this.scratch);
  }

  /** Deletes a clause that is not in the arena. */
  forget(id: i32, literals: IntStack): void {
    this.forgetExternal(id, this.externalize(literals));
  }

  forgetExternal(id: i32, literals: IntStack): void {
    if (ASSERTING) invariant(id > 0, "a deleted clause has an id");
    for (let index = 0; index < this.listeners.length; index++) this.listeners[index].delete(id, literals);
  }

  private externalize(literals: IntStack): IntStack {
    const external = this.external;
    external.resize(literals.size);
    for (let at = 0; at < literals.size; at++)
      external.set(at, this.variables.externalLiteral(literals.get(at)));
    return external;
  }
}
