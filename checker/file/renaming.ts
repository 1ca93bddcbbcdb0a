// Translates between a proof's literals and the elaborator's, whose variables are dense enough to index arrays.

import type { Formula } from "../../proof/formula.js";

/** Room for the variables that a proof introduces. Any beyond it go through a map, which is slower. */
const SPARE_VARIABLES = 1 << 16;

export class Renaming {
  /** The formula's variables are at most this, unless they are sparse. */
  readonly denseVariables: number;
  /** Variables up to this keep their number. */
  private readonly direct: number;
  /** The others, in the order they were met, and the number that each was given. */
  private readonly large: number[] = [];
  private readonly numbers = new Map<number, number>();

  constructor({ maxVariable, literals }: Formula) {
    this.denseVariables = Math.min(maxVariable, literals.length);
    this.direct = this.denseVariables + SPARE_VARIABLES;
  }

  /** A clause's closing 0 stays 0. */
  encode(literals: Int32Array, into: Int32Array): void {
    for (let index = 0; index < literals.length; index++) {
      const variable = Math.abs(literals[index]);
      into[index] =
        2 * (variable <= this.direct ? variable : this.numberOf(variable)) + (literals[index] >>> 31);
    }
  }

  private numberOf(variable: number): number {
    const number = this.numbers.get(variable) ?? this.direct + this.large.push(variable);
    this.numbers.set(variable, number);
    return number;
  }

  /** Turns the elaborator's literals back into the proof's, in place. */
  decode(codes: Int32Array, start: number, end: number): void {
    const { direct, large } = this;
    for (let index = start; index < end; index++) {
      const variable = codes[index] >> 1;
      const negative = codes[index] & 1;
      codes[index] = ((variable <= direct ? variable : large[variable - direct - 1]) ^ -negative) + negative;
    }
  }
}
