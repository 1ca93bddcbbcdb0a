// Checks clauses against a model. It may leave variables out: a consistent set of literals that meets every
// clause satisfies the formula, however it is completed.

/** What `take` returns instead of the position of a fault. */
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
    for (let at = 0; at < model.length; at++) if (!this.holds(model[at])) return at;
    return NO_FAULT;
  }

  /**
   * Checks the clauses from `start` on, of a formula that is the first `length` words. Returns up to where each has a
   * literal of the model. It stops at the first that has none, and otherwise after about `most` words.
   */
  check(words: Int32Array, length: number, start: number, most: number): number {
    if (start < 0 || length > words.length) return start;
    let passed = start;
    let isSatisfied = false;
    for (let at = start; at < length; at++) {
      if (words[at] !== 0) isSatisfied = isSatisfied || this.holds(words[at]);
      else if (!isSatisfied || passed - start > most) return passed;
      else {
        passed = at + 1;
        isSatisfied = false;
      }
    }
    return passed;
  }

  holds(literal: number): boolean {
    const place = this.#placeOf(Math.abs(literal));
    return this.#literals[place] === literal;
  }

  #makeRoom(size: number): void {
    let places = 1;
    for (let bits = 0; bits < 30; bits++) if (places <= 2 * size && places < MAX_PLACES) places *= 2;
    this.#literals = new Int32Array(places);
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
