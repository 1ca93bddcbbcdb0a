// The word of a DIMACS text that is being read. It is summed up byte by byte, so a chunk may end anywhere in it.

import { MINUS, NINE, ZERO } from "./bytes.js";

/** Twice a variable, plus a sign bit, must fit a signed 32-bit word. */
export const MAX_VARIABLE = 0x3fffffff;
/** No number needs more bytes, even with some leading zeros. */
export const LONGEST_WORD = 40;

const LONGEST_KEYWORD = 6;
const NO_DIGITS = -1;

export class Word {
  length = 0;
  /** The first bytes, as digits to the base 256. */
  #opening = 0;
  #isNegative = false;
  /** What the bytes after any sign spell, or NO_DIGITS. It stops growing once it is past MAX_VARIABLE. */
  magnitude = 0;

  clear(): void {
    this.length = 0;
    this.#opening = 0;
    this.#isNegative = false;
    this.magnitude = 0;
  }

  append(byte: number): void {
    if (this.length < LONGEST_KEYWORD) this.#opening = 256 * this.#opening + byte;
    if (byte === MINUS && this.length === 0) this.#isNegative = true;
    else if (byte < ZERO || byte > NINE) this.magnitude = NO_DIGITS;
    else if (this.magnitude >= 0 && this.magnitude <= MAX_VARIABLE)
      this.magnitude = 10 * this.magnitude + (byte - ZERO);
    this.length++;
  }

  /** Whether the word is these bytes, of which there are `length`. */
  is(bytes: number, length: number): boolean {
    return this.length === length && this.#opening === bytes;
  }

  /** "-0" is none. */
  isNumber(): boolean {
    return this.magnitude > 0 || (this.magnitude === 0 && !this.#isNegative);
  }

  number(): number {
    return this.#isNegative ? -this.magnitude : this.magnitude;
  }
}
