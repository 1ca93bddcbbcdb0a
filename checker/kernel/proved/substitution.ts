// The witness of an SR step. It maps some variables to literals or to constants, and leaves the others as they are.
//
// Invariant: each code with a shift is among the changed ones. So the next witness costs only what it changes.

import { PADDING } from "./store.js";

// The images that are constants. Each is the other's negation, and the padding of a clause is false as ever.
export const TRUE = 0;
export const FALSE = PADDING;

export class Substitution {
  /** By code: its image, minus the code itself. */
  shifts = new Int32Array(0);
  /** The first `size` are both codes of each variable that is mapped. */
  changed = new Int32Array(0);
  size = 0;

  /**
   * Takes pairs of a literal's code and its image. A later pair on the same variable replaces an earlier one.
   * Returns whether all lie below the limit.
   */
  load(pairs: Int32Array, start: number, end: number, limit: number): boolean {
    this.#clear();
    this.#reserve(limit, end - start);
    const last = end - 1;
    for (let at = start; at < last; at += 2) {
      const code = pairs[at];
      const image = pairs[at + 1];
      if (code <= FALSE || code >= limit || image < TRUE || image >= limit) return false;
      this.#map(code, image);
      this.#map(code ^ 1, image ^ 1);
    }
    return true;
  }

  #clear(): void {
    const size = this.size;
    for (let index = 0; index < size; index++) this.shifts[this.changed[index]] = 0;
    this.size = 0;
  }

  #reserve(codes: number, changes: number): void {
    if (codes > this.shifts.length) this.shifts = new Int32Array(codes);
    if (changes > this.changed.length) this.changed = new Int32Array(changes);
  }

  #map(code: number, image: number): void {
    this.shifts[code] = image - code;
    this.changed[this.size] = code;
    this.size += 1;
  }
}
