// The live clauses. Each lies in one array at its slot: a header, which is minus its length in words, and then
// the codes of its literals. The caller chooses the slots, so the store needs no ids and never moves a clause.
//
// Invariant: each negative word is the header of a live clause, whose other words are positive.

import { grown } from "./grown.js";

const FREE = 0;
/** Follows the literals of a clause of odd size, so that they can be read in pairs. No literal has this code. */
export const PADDING = 1;

export class ClauseStore {
  words = new Int32Array(0);
  /** By code: how many words hold it. Only RAT needs that, so counting begins with the first RAT step. */
  #occurrences = new Int32Array(2);
  #isCounting = false;
  /** By slot: 1 once `countUnlisted` has met the clause. */
  #isListed = new Uint8Array(0);

  reserve(words: number, codes: number): void {
    if (words > this.words.length) this.words = grown(this.words, words);
    if (codes > this.#occurrences.length) this.#occurrences = grown(this.#occurrences, codes);
  }

  isLive(slot: number): boolean {
    return slot >= 0 && slot < this.words.length && this.words[slot] < 0;
  }

  /** The clause must be live. */
  holds(slot: number, code: number): boolean {
    const words = this.words;
    const end = slot - words[slot];
    for (let at = slot + 1; at < end; at++) if (words[at] === code) return true;
    return false;
  }

  /** Returns whether there was room at the slot. */
  insert(slot: number, codes: Int32Array, size: number): boolean {
    const words = this.words;
    const end = slot + 1 + size + (size & 1);
    if (slot < 0 || end > words.length) return false;
    for (let at = slot; at < end; at++) if (words[at] !== FREE) return false;
    words[end - 1] = PADDING;
    words[slot] = slot - end;
    for (let index = 0; index < size; index++) words[slot + 1 + index] = codes[index];
    if (this.#isCounting) this.#tally(slot, end, 1);
    return true;
  }

  remove(slot: number): void {
    if (!this.isLive(slot)) return;
    const end = slot - this.words[slot];
    if (this.#isCounting) this.#tally(slot, end, -1);
    this.#free(slot, end);
  }

  /** How many clauses hold the code, other than those that the negative hints name. Each of those must hold it. */
  countUnlisted(code: number, steps: Int32Array, start: number, end: number): number {
    this.#prepareCounts();
    for (let at = start; at < end; at++) if (steps[at] < 0) this.#isListed[~steps[at]] = 0;
    let unlisted = this.#occurrences[code];
    for (let at = start; at < end; at++) {
      if (steps[at] >= 0 || this.#isListed[~steps[at]] !== 0) continue;
      this.#isListed[~steps[at]] = 1;
      unlisted--;
    }
    return unlisted;
  }

  #prepareCounts(): void {
    if (this.#isListed.length < this.words.length) this.#isListed = new Uint8Array(this.words.length);
    if (!this.#isCounting) this.#tally(0, this.words.length, 1);
    this.#isCounting = true;
  }

  #tally(start: number, end: number, change: number): void {
    const words = this.words;
    const occurrences = this.#occurrences;
    for (let at = start; at < end; at++) if (words[at] > 0) occurrences[words[at]] += change;
  }

  #free(start: number, end: number): void {
    const words = this.words;
    for (let at = start; at < end; at++) words[at] = FREE;
  }
}
