// Checks clauses against a model. It may leave variables out: a consistent set of literals that meets every
// clause satisfies the formula, however it is completed.

/** What the methods return instead of the position of a fault. */
export const NO_FAULT = -1;
const EMPTY = 0;
const MAX_PLACES = 0x40000000;
const SCRAMBLER = 40503;

export class ModelChecker {
  /** A hash table of the model's literals by variable, so that memory never follows a number in a file. */
  #literals = new Int32Array(1);

  /** Takes the model in. Returns where the first literal stands that contradicts an earlier one. */
  take(model: Int32Array): number {
    this.#makeRoom(model.length);
    for (let at = 0; at < model.length; at++) {
      const place = this.#placeOf(Math.abs(model[at]));
      if (this.#literals[place] === EMPTY) this.#literals[place] = model[at];
    }
    for (let at = 0; at < model.length; at++) if (!this.#isTrue(model[at])) return at;
    return NO_FAULT;
  }

  /** Returns where the 0 stands that closes the first clause without a literal of the model. */
  check(literals: Int32Array): number {
    let isSatisfied = false;
    for (let at = 0; at < literals.length; at++) {
      if (literals[at] !== 0) isSatisfied = isSatisfied || this.#isTrue(literals[at]);
      else if (isSatisfied) isSatisfied = false;
      else return at;
    }
    return NO_FAULT;
  }

  #makeRoom(size: number): void {
    let places = 1;
    for (let bits = 0; bits < 30; bits++) if (places <= 2 * size && places < MAX_PLACES) places *= 2;
    this.#literals = new Int32Array(places);
  }

  #isTrue(literal: number): boolean {
    const place = this.#placeOf(Math.abs(literal));
    return this.#literals[place] === literal;
  }

  /** The place that has the variable, or would get it. Dense variables never collide, and keep their order. */
  #placeOf(variable: number): number {
    const literals = this.#literals;
    const mask = literals.length - 1;
    let place = variable & mask;
    for (let probe = 0; probe < mask; probe++) {
      if (literals[place] === EMPTY || Math.abs(literals[place]) === variable) return place;
      place = (place + (((variable * SCRAMBLER) >> 8) | 1)) & mask;
    }
    return place;
  }
}
