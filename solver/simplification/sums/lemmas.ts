// Writes the steps of a proof about sums. They never enter the engine, so their literals are numbered as in the
// proof, and their extension variables cost the search nothing.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";

/** The constants stand wherever a literal may, and negate each other. */
export const TRUE = 0x7fffffff;
export const FALSE = -0x7fffffff;
export const NO_ID = 0;

/** With its check, a step takes about as long as this many ticks of search. */
const TICKS_PER_LEMMA = 8;

/** Lemmas that will be deleted together. Each is its literals, its size and its id. */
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
  /** These two are of the next lemma. */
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

  include(literal: i32): void {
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
    const id = this.deriveAndStay(list);
    this.literals.clear();
    return id;
  }

  /**
   * Each case's hints must conflict once the lemma is false and `literal` has that value. A case with a single
   * hint needs no lemma of its own: that hint must then hold the variable, and so implies the other case.
   */
  deriveByCases(literal: i32, list: LemmaList): i32 {
    const isTrueFirst = this.ifFalse.size > 1;
    this.hints.pushAll(isTrueFirst ? this.ifTrue : this.ifFalse);
    if (this.hints.size > 1) {
      this.literals.push(-literal);
      this.cite(this.deriveAndStay(list));
      this.literals.pop();
    }
    this.hints.pushAll(isTrueFirst ? this.ifFalse : this.ifTrue);
    this.ifTrue.clear();
    this.ifFalse.clear();
    return this.derive(list);
  }

  /** Deletes up to so many of the list's lemmas. Returns whether it is empty. */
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

  private deriveAndStay(list: LemmaList): i32 {
    const origin = this.literals.size === 0 ? Origin.refutation : Origin.summed;
    const id = this.proof.deriveExternal(this.literals, this.hints, origin);
    this.budget.charge(TICKS_PER_LEMMA + ((this.literals.size + this.hints.size) >> 3));
    list.add(id, this.literals);
    this.hints.clear();
    return id;
  }
}
