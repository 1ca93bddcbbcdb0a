// The literals that a step assumes false, and unit propagation along its hints. A literal is known by its code:
// twice the index of its variable, plus 1 if it is negated. So `code ^ 1` is the negation.
//
// Each assumption has a time at which it ends, so dropping assumptions only takes letting time pass.

import { grown } from "./grown.js";
import { PADDING } from "./store.js";
import { FALSE, TRUE } from "./substitution.js";

/** What `propagate` returns instead of a position. */
export const CONFLICT = -1;
/** Still a small integer to V8. */
export const MAX_TIME = 0x3fffffff;

export class Assignment {
  /** By code: the last time at which the literal is false. */
  #falseUntil = new Int32Array(2);
  #now = 0;
  /** When the assumptions that are made from now on will end. */
  #until = 0;
  /** No literal is false for longer. */
  #stepEnd = 0;
  /** The codes that `falsifyClause` was given, each once. */
  clause = new Int32Array(0);
  size = 0;
  isTautology = false;
  /** How many literals were not false in the hint at which `propagate` stopped, if that is live. */
  openLiterals = 0;

  reserve(codes: number): void {
    if (codes > this.#falseUntil.length) this.#falseUntil = grown(this.#falseUntil, codes);
  }

  /** Every code is below this. */
  limit(): number {
    return this.#falseUntil.length;
  }

  /** Drops all assumptions. The limits on the step's literals and RAT candidates are below MAX_TIME. */
  beginStep(literals: number, candidates: number): void {
    if (literals > this.clause.length) this.clause = new Int32Array(literals);
    if (this.#stepEnd + candidates >= MAX_TIME) {
      this.#falseUntil = new Int32Array(this.#falseUntil.length);
      this.#stepEnd = 0;
    }
    this.#now = this.#stepEnd + 1;
    this.#stepEnd = this.#now + candidates;
    this.#until = this.#stepEnd;
    this.#falseUntil[PADDING] = this.#stepEnd;
  }

  /** The padding is false in every step, but is no literal. */
  isFalse(code: number): boolean {
    return code > PADDING && code < this.#falseUntil.length && this.#falseUntil[code] >= this.#now;
  }

  /** Comes first in a step. Returns whether each code is that of a literal. */
  falsifyClause(codes: Int32Array, start: number, end: number): boolean {
    const falseUntil = this.#falseUntil;
    const clause = this.clause;
    const until = this.#until;
    const limit = falseUntil.length | 0;
    let size = 0;
    this.isTautology = false;
    for (let at = start; at < end; at++) {
      const code = codes[at];
      if (code <= PADDING || code >= limit) return false;
      if (falseUntil[code] === until) continue;
      if (falseUntil[code ^ 1] === until) this.isTautology = true;
      falseUntil[code] = until;
      clause[size] = code;
      size++;
    }
    this.size = size;
    return true;
  }

  /**
   * Drops what the last RAT candidate assumed, and keeps what the step assumed before the first. Then it falsifies
   * the literals of the clause at the slot, all but one. Returns whether they can be false.
   */
  falsifyCandidate(words: Int32Array, slot: number, negatedPivot: number): boolean {
    const falseUntil = this.#falseUntil;
    const now = this.#now + 1;
    const end = slot - words[slot];
    this.#now = now;
    this.#until = now;
    for (let at = slot + 1; at < end; at++) {
      const code = words[at];
      if (code === negatedPivot || code === PADDING) continue;
      if (falseUntil[code ^ 1] >= now) return false;
      if (falseUntil[code] < now) falseUntil[code] = now;
    }
    return true;
  }

  /** Whether the image of one of these codes is true. */
  holdsImage(codes: Int32Array, start: number, end: number, shifts: Int32Array): boolean {
    for (let at = start; at < end; at++) {
      const image = codes[at] + shifts[codes[at]];
      if (image === TRUE || this.isFalse(image ^ 1)) return true;
    }
    return false;
  }

  /** Like `falsifyCandidate`, for the images of all these codes. */
  falsifyImage(codes: Int32Array, start: number, end: number, shifts: Int32Array): boolean {
    const falseUntil = this.#falseUntil;
    const now = this.#now + 1;
    this.#now = now;
    this.#until = now;
    for (let at = start; at < end; at++) {
      const image = codes[at] + shifts[codes[at]];
      if (image === FALSE) continue;
      if (image === TRUE || falseUntil[image ^ 1] >= now) return false;
      if (falseUntil[image] < now) falseUntil[image] = now;
    }
    return true;
  }

  /**
   * Follows the hints to a conflict, or returns where the first one stands that is negative, not live or not unit.
   * Whatever satisfies the clauses and agrees with the assumptions before a hint does so after it, since it must
   * satisfy the hint's one open literal. A conflict shows that nothing does.
   *
   * This loop is most of the time of a check.
   */
  propagate(words: Int32Array, steps: Int32Array, start: number, end: number): number {
    const falseUntil = this.#falseUntil;
    const now = this.#now;
    const until = this.#until;
    const slots = words.length | 0;
    for (let next = start; next < end; next++) {
      const slot = steps[next];
      if (slot < 0 || slot >= slots) return next;
      const clauseEnd = slot - words[slot];
      if (clauseEnd <= slot) return next;
      let open = 0;
      let unit = 0;
      for (let at = slot + 1; at < clauseEnd; at += 2) {
        const first = words[at];
        const second = words[at + 1];
        // All ones unless the literal is false. A branch here would be mispredicted in every hint.
        const firstMask = (falseUntil[first] - now) >> 31;
        const secondMask = (falseUntil[second] - now) >> 31;
        open = (open - firstMask - secondMask) | 0;
        unit |= (first & firstMask) | (second & secondMask);
      }
      if (open === 0) return CONFLICT;
      if (open !== 1) {
        this.openLiterals = open;
        return next;
      }
      if (falseUntil[unit ^ 1] < now) falseUntil[unit ^ 1] = until;
    }
    return end;
  }
}
