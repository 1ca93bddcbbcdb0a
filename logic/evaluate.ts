// What formulas and sums mean. Every solution is held to this, so no fault of the encoder can make a wrong one.

import type { Integer, Sum } from "./expressions.js";
import { Formula, fold } from "./expressions.js";

/** By name: true or false for a Boolean variable, and a number for an integer. */
export type Values = Readonly<Record<string, boolean | number>>;

export class Evaluation {
  private readonly known = new Map<Formula, boolean>();

  constructor(private readonly values: Values) {}

  holds(root: Formula): boolean {
    return fold(root, this.known, ({ operator, name, sum }, operands) => {
      switch (operator) {
        case "variable":
          return this.values[name] === true;
        case "not":
          return !operands[0];
        case "and":
          return operands.every(Boolean);
        case "xor":
          return operands.filter(Boolean).length % 2 === 1;
        case "ite":
          return operands[0] ? operands[1] : operands[2];
        case "atMostZero":
          return this.total(sum as Sum) <= 0;
      }
    });
  }

  total({ constant, terms }: Sum): number {
    let value = constant;
    for (const [term, weight] of terms) value += weight * this.valueOfTerm(term);
    return value;
  }

  private valueOfTerm(term: Formula | Integer): number {
    return Number(
      term instanceof Formula ? (this.known.get(term) ?? this.holds(term)) : this.values[term.name],
    );
  }
}
