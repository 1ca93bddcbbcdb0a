// Between a proof's literals and the elaborator's, whose variables are dense enough to index arrays.

import type { Formula } from "../../proof/formula.js";
import { LiteralCodes } from "../kernel/codes.js";

/** Room for the variables that a proof introduces. More than that are merely slower. */
const SPARE_VARIABLES = 1 << 16;

export class Renaming {
  /** Variables up to this keep their number. */
  private readonly direct: number;
  private readonly codes: LiteralCodes;
  /** The names of the others, in the order they were met. */
  private readonly names: number[] = [];

  constructor({ maxVariable, literals }: Formula) {
    this.direct = Math.min(maxVariable, literals.length) + SPARE_VARIABLES;
    this.codes = new LiteralCodes(this.direct);
  }

  encode(literals: Int32Array, into: Int32Array): void {
    const { codes, direct, names } = this;
    for (let index = 0; index < literals.length; index++) {
      const code = codes.of(literals[index]);
      if (code >> 1 > direct + names.length) names.push(Math.abs(literals[index]));
      into[index] = code;
    }
  }

  /** In place. */
  decode(codes: Int32Array, start: number, end: number): void {
    const { direct, names } = this;
    for (let index = start; index < end; index++) {
      const variable = codes[index] >> 1;
      const negative = codes[index] & 1;
      codes[index] = ((variable <= direct ? variable : names[variable - direct - 1]) ^ -negative) + negative;
    }
  }
}
