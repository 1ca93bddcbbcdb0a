// Numbers variables from 1 as they come, so that memory never follows a number in a file.
//
// Invariant: the search for a numbered variable ends at its index. So no variable has two.

import { grown } from "./grown.js";

export const NO_INDEX = 0;
const NO_PLACE = -1;
/** Four times as many places or codes still fit a word. */
const MAX_COUNT = 0x10000000;
const SCRAMBLER = 40503;

export class VariableTable {
  /** By index. */
  variables = new Int32Array(1);
  count = 0;
  /** A hash table by variable, with twice the room of `variables`. */
  #indices = new Int32Array(2);

  find(variable: number): number {
    const place = this.#placeOf(variable);
    return place === NO_PLACE ? NO_INDEX : this.#indices[place];
  }

  /** Like `find`, but a new variable gets the next index if there is one. */
  add(variable: number): number {
    const known = this.find(variable);
    if (known !== NO_INDEX) return known;
    const index = this.count + 1;
    if (index >= MAX_COUNT || !this.#makeRoom(index)) return NO_INDEX;
    this.variables[index] = variable;
    this.count = index;
    return this.#enter(index) ? index : NO_INDEX;
  }

  #makeRoom(next: number): boolean {
    if (next < this.variables.length) return true;
    this.variables = grown(this.variables, 2 * next);
    this.#indices = new Int32Array(4 * next);
    for (let index = 1; index < next; index++) if (!this.#enter(index)) return false;
    return true;
  }

  #enter(index: number): boolean {
    const place = this.#placeOf(this.variables[index]);
    if (place === NO_PLACE || this.#indices[place] !== NO_INDEX) return false;
    this.#indices[place] = index;
    return true;
  }

  /** The place that has the variable's index, or would get it. Dense variables never collide. */
  #placeOf(variable: number): number {
    const indices = this.#indices;
    const places = indices.length;
    let place = variable & (places - 1);
    for (let probe = 0; probe < places; probe++) {
      if (indices[place] === NO_INDEX || this.variables[indices[place]] === variable) return place;
      place = (place + (((variable * SCRAMBLER) >> 8) | 1)) & (places - 1);
    }
    return NO_PLACE;
  }
}
