// Writes and deletes the lemmas of a BDD proof. They go to the proof alone and never enter the clause database, so
// their extension variables cost the search nothing. Their literals are numbered as in the proof, not as in the
// engine.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";

/** A BDD's two terminals. They can stand wherever a literal can, and each is the negation of the other. */
export const TRUE = 0x7fffffff;
export const FALSE = -0x7fffffff;
export const NO_ID = 0;

/** With its check, a step takes about as long as this many ticks of search. */
const TICKS_PER_LEMMA = 8;

/** Lemmas that will be deleted together. Each is stored as its literals, then its size, then its id. */
export class LemmaList {
  readonly words: IntStack = new IntStack();

  /** A unit is left out, since checkers disagree on what its deletion means. */
  add(id: i32, literals: IntStack): void {
    if (literals.size < 2) return;
    this.words.pushAll(literals);
    this.words.push(literals.size);
    this.words.push(id);
  }
}

export class LemmaWriter {
  /** The literals and the hints of the lemma that is being built. */
  readonly literals: IntStack = new IntStack();
  readonly hints: IntStack = new IntStack();
  /** The hints of the two cases of `deriveByCases`. */
  readonly ifTrue: IntStack = new IntStack();
  readonly ifFalse: IntStack = new IntStack();
  private readonly deleted: IntStack = new IntStack();

  constructor(
    private readonly proof: Proof,
    private readonly budget: Budget,
  ) {}

  /** Adds a literal, numbered as in the proof, to the next lemma. FALSE is left out. */
  include(literal: i32): void {
    if (ASSERTING)
      invariant(literal !== TRUE && literal !== 0, "a lemma holds only literals, and is no tautology");
    if (literal !== FALSE) this.literals.push(literal);
  }

  /** Takes literals as the engine numbers them. */
  includeAll(literals: IntStack): void {
    for (let index = 0; index < literals.size; index++)
      this.literals.push(this.proof.variables.externalLiteral(literals.get(index)));
  }

  cite(id: i32): void {
    if (id !== NO_ID) this.hints.push(id);
  }

  /** Returns the lemma's id. */
  derive(list: LemmaList): i32 {
    const id = this.deriveKeepingLiterals(list);
    this.literals.clear();
    return id;
  }

  /**
   * Derives the lemma by a case split on `literal`. With the lemma negated, the hints in `ifTrue` must conflict when
   * the literal is true, and those in `ifFalse` when it is false.
   *
   * In general the first case becomes a lemma of its own. If a case has a single hint, that clause propagates the
   * literal's other value, so one step proves both cases.
   */
  deriveByCases(literal: i32, list: LemmaList): i32 {
    if (ASSERTING)
      invariant(
        this.hints.size === 0 && this.ifTrue.size > 0 && this.ifFalse.size > 0,
        "a case split has hints for each case and no others",
      );
    const isTrueFirst = this.ifFalse.size > 1;
    this.hints.pushAll(isTrueFirst ? this.ifTrue : this.ifFalse);
    if (this.hints.size > 1) {
      this.literals.push(-literal);
      this.cite(this.deriveKeepingLiterals(list));
      this.literals.pop();
    }
    this.hints.pushAll(isTrueFirst ? this.ifFalse : this.ifTrue);
    this.ifTrue.clear();
    this.ifFalse.clear();
    return this.derive(list);
  }

  /** Deletes at most `most` of the list's lemmas from the proof. Returns whether the list is now empty. */
  deleteFrom(list: LemmaList, most: i32): boolean {
    const words = list.words;
    for (let count = 0; count < most && words.size > 0; count++) {
      const id = words.pop();
      this.deleted.resize(words.pop());
      for (let index = this.deleted.size - 1; index >= 0; index--) this.deleted.set(index, words.pop());
      this.proof.forgetExternal(id, this.deleted);
      this.budget.charge(1);
    }
    return words.size === 0;
  }

  private deriveKeepingLiterals(list: LemmaList): i32 {
    const origin = this.literals.size === 0 ? Origin.refutation : Origin.summed;
    const id = this.proof.deriveExternal(this.literals, this.hints, origin);
    this.budget.charge(TICKS_PER_LEMMA + ((this.literals.size + this.hints.size) >> 3));
    list.add(id, this.literals);
    this.hints.clear();
    return id;
  }
}
