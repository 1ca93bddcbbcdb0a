// The arithmetic of the OLL algorithm: a weighted sum of terms, and the lower bound that cores give it.
// A term is a whole number of at least 0. A literal is a term of 0 or 1, and a term counts as true unless it is 0.
//
// Invariant: the sum as it was given is at least `lowerBound` plus the sum with today's weights.

import { grown } from "./grown.js";

/** A weight takes two words, as digits to this base. */
export const BASE = 0x40000000;
/** With this high digit, a weight is still exact. */
const MAX_HIGH = 0x7fffff;
const MAX_EXACT = 0x1fffffffffffff;
const MAX_TERMS = 0x3ffffff0;
export const NO_TERM = -1;

export class CoreBound {
  lowerBound = 0;
  /** The next term gets this number. */
  terms = 0;
  #high = new Int32Array(0);
  #low = new Int32Array(0);

  /** Adds a term to the sum. Returns whether the digits make a weight, and there was room. */
  addTerm(high: number, low: number): boolean {
    const term = this.terms;
    if (term >= MAX_TERMS || low < 0 || low >= BASE) return false;
    if (term >= this.#high.length) {
      this.#high = grown(this.#high, 2 * term + 1);
      this.#low = grown(this.#low, 2 * term + 1);
    }
    this.terms = term + 1;
    return this.#weigh(term, high, low);
  }

  weightOf(term: number): number {
    return this.#has(term) ? BASE * this.#high[term] + this.#low[term] : 0;
  }

  /**
   * One term of the core is true, so the bound rises by the weight of the cheapest, which each of them loses. What that
   * takes beyond a term's first 1 goes to its successor, if it has one: the term less 1. And `excess` gains the weight
   * too: it is the number of the core's true terms, less 1. Returns whether each of them had enough weight, and room.
   */
  relax(core: Int32Array, successors: Int32Array, cheapest: number, excess: number): boolean {
    if (!this.#has(cheapest) || successors.length !== core.length) return false;
    const weight = this.weightOf(cheapest);
    const high = this.#high[cheapest];
    const low = this.#low[cheapest];
    for (let at = 0; at < core.length; at++) {
      if (!this.#weigh(core[at], -high, -low)) return false;
      if (successors[at] !== NO_TERM && !this.#weigh(successors[at], high, low)) return false;
    }
    if (weight > MAX_EXACT - this.lowerBound || !this.#weigh(excess, high, low)) return false;
    this.lowerBound += weight;
    return true;
  }

  #has(term: number): boolean {
    return term >= 0 && term < this.terms;
  }

  /** Adds to the term's weight, unless that would leave its range. */
  #weigh(term: number, high: number, low: number): boolean {
    if (!this.#has(term)) return false;
    const sum = this.#low[term] + low;
    const carry = sum >> 30;
    const top = this.#high[term] + high + carry;
    if (top < 0 || top > MAX_HIGH) return false;
    this.#high[term] = top;
    this.#low[term] = sum - BASE * carry;
    return true;
  }
}
