// Clauses as a file or a caller gives them: their literals one after another, and a 0 after each clause.
// Words are added at the end, so a formula that is the first so many of them stays as it is.

import { isBlank, LINE_FEED, RETURN, SKIMMED_DIGITS, SPACE, signLength, TAB, ZERO } from "./bytes.js";
import { grown } from "./grown.js";

const LARGEST_WORD = 0x7fffffff;
const MAX_WORDS = 0x7ffffff0;
/** The digits, a sign and a blank. */
const SKIMMED_BYTES = 11;

export class ClausePool {
  words = new Int32Array(0);
  size = 0;
  clauseCount = 0;
  /** Where the clause begins that the next 0 will close. */
  clauseStart = 0;
  maxVariable = 0;
  /** How many line feeds the latest `skim` has passed. */
  skimmedLines = 0;

  isOpen(): boolean {
    return this.clauseStart < this.size;
  }

  reserve(words: number): void {
    if (words > this.words.length && words <= MAX_WORDS) this.words = grown(this.words, words);
  }

  /** A 0 closes the clause. Returns whether there was room. */
  add(word: number): boolean {
    const size = this.size;
    if (size >= this.words.length) this.reserve(Math.min(2 * size + 1, MAX_WORDS));
    if (size >= this.words.length) return false;
    this.words[size] = word;
    this.size = size + 1;
    this.maxVariable = Math.max(this.maxVariable, Math.abs(word));
    if (word !== 0) return true;
    this.clauseCount++;
    this.clauseStart = size + 1;
    return true;
  }

  /** Returns whether there was room, and the last clause is closed. */
  append(words: Int32Array): boolean {
    if (this.size + words.length > this.words.length) this.reserve(2 * this.size + words.length);
    for (let at = 0; at < words.length; at++) if (!this.add(words[at] | 0)) return false;
    return !this.isOpen();
  }

  /** Adds the clause that says that not all of these literals hold. Returns whether they are literals, and had room. */
  block(literals: Int32Array): boolean {
    for (let at = 0; at < literals.length; at++) {
      const literal = literals[at];
      if (literal === 0 || literal < -LARGEST_WORD || !this.add(-literal)) return false;
    }
    return this.add(0);
  }

  /**
   * Adds the plain numbers of a text, from a `start` between words, and returns where it has stopped. That is at the
   * latest before a variable or a clause past its bound, the number after `most`, an empty clause, a line feed inside
   * a clause, or a return without a line feed. Nearly all time of reading is spent here.
   */
  skim(bytes: Uint8Array, start: number, variableBound: number, clauseBound: number, most: number): number {
    const words = this.words;
    const room = Math.min(this.size + most, words.length);
    const last = bytes.length - SKIMMED_BYTES;
    let size = this.size;
    let clauseCount = this.clauseCount;
    let clauseStart = this.clauseStart;
    let maxVariable = this.maxVariable;
    let lines = 0;
    let at = start;
    for (let round = start; round < last; round++) {
      if (at >= last) break;
      const first = bytes[at];
      if (first <= SPACE) {
        if (first === LINE_FEED && clauseStart === size) lines++;
        else if (first !== SPACE && first !== TAB && (first !== RETURN || bytes[at + 1] !== LINE_FEED)) break;
        at++;
        continue;
      }
      if (size >= room || clauseCount >= clauseBound) break;
      // The sign gets no branch, since the processor could not predict one.
      const sign = signLength(first);
      let next = at + sign;
      let variable = 0;
      for (let digits = 0; digits < SKIMMED_DIGITS; digits++) {
        const digit = bytes[next] - ZERO;
        if (digit < 0 || digit > 9) break;
        variable = 10 * variable + digit;
        next++;
      }
      const after = bytes[next];
      // The last test catches "-0" and a lone "-".
      if (!isBlank(after) || variable > variableBound || variable < sign) break;
      if (variable === 0) {
        if (clauseStart === size) break;
        clauseCount++;
        clauseStart = size + 1;
      }
      words[size] = variable - 2 * sign * variable;
      size++;
      maxVariable = Math.max(maxVariable, variable);
      at = after === SPACE ? next + 1 : next;
    }
    this.size = size;
    this.clauseCount = clauseCount;
    this.clauseStart = clauseStart;
    this.maxVariable = maxVariable;
    this.skimmedLines = lines;
    return at;
  }

  /** Takes back an empty clause that has just been added. */
  dropEmptyClause(): void {
    this.size--;
    this.clauseCount--;
    this.clauseStart = this.size;
  }

  /** Keeps only the open clause. */
  dropClosed(): void {
    const words = this.words;
    const start = this.clauseStart;
    const left = this.size - start;
    for (let at = 0; at < left; at++) words[at] = words[start + at];
    this.size = left;
    this.clauseCount = 0;
    this.clauseStart = 0;
  }
}
