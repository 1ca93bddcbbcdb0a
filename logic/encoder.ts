// Turns a problem's variables and formulas into a circuit, and a model back into values. A refutation trusts it.

import { Circuit, FALSE_WIRE } from "./circuit.js";
import type { Integer, Sum } from "./expressions.js";
import { Formula, fold } from "./expressions.js";
import type { Term } from "./linear.js";
import { atMostWire } from "./linear.js";

export type Variable = Formula | Integer;

/** An integer of a wider range is written in binary, and one up to this in unary. */
const MAX_UNARY_RANGE = 100;

export class Encoder {
  readonly circuit = new Circuit();
  /** Each variable by its position, less its minimum. */
  private readonly digits: Term[][] = [];
  private readonly minimums: number[] = [];
  /** By the circuit's variables: the position of the one whose digit it is, and its weight there. */
  private readonly meanings: ({ position: number; weight: number } | undefined)[] = [];
  private readonly wires = new Map<Formula, number>();

  /** In the order of their positions. */
  declare(variable: Variable): void {
    const [min, max] = variable instanceof Formula ? [0, 1] : [variable.min, variable.max];
    this.digits.push(max - min <= MAX_UNARY_RANGE ? this.unary(max - min) : this.binary(max - min));
    this.minimums.push(min);
    for (const [weight, literal] of this.weightedLiterals(variable))
      this.meanings[literal] = { position: variable.position, weight };
  }

  wireOf(root: Formula): number {
    const { circuit } = this;
    return fold(root, this.wires, (formula, inputs) => {
      switch (formula.operator) {
        case "variable":
          return this.digitsOf(formula)[0].wires[0];
        case "not":
          return -inputs[0];
        case "and":
          return circuit.and(inputs);
        case "or":
          return circuit.or(inputs);
        case "xor":
          return inputs.reduce((parity, input) => circuit.xor([parity, input]), FALSE_WIRE);
        case "ite":
          return circuit.and([circuit.or([-inputs[0], inputs[1]]), circuit.or([inputs[0], inputs[2]])]);
        case "atMostZero": {
          const { terms, constant } = this.termsOf(formula.sum as Sum);
          return atMostWire(circuit, terms, -constant);
        }
      }
    });
  }

  /** A literal that is true just if the wire is. */
  exactLiteral(wire: number): number {
    this.circuit.literal(-wire);
    return this.circuit.literal(wire);
  }

  /** The sum, as a constant and weighted literals. */
  objectiveOf(sum: Sum): { constant: number; terms: [weight: number, literal: number][] } {
    const { terms, constant } = this.termsOf(sum);
    return {
      constant,
      terms: terms.flatMap(({ weight, wires }) =>
        wires.map((wire): [number, number] => [weight, this.exactLiteral(wire)]),
      ),
    };
  }

  /** The variable is its minimum, plus the weights of those that are true. */
  weightedLiterals(variable: Variable): [weight: number, literal: number][] {
    return this.digitsOf(variable).flatMap(({ weight, wires }) =>
      wires.map((wire): [number, number] => [weight, this.circuit.literal(wire)]),
    );
  }

  /** Returns the function from a model to the values so far, by position. What it leaves out counts as false. */
  reader(): (model: readonly number[]) => number[] {
    const { meanings, minimums } = this;
    const count = minimums.length;
    return (model) => {
      const values = minimums.slice(0, count);
      for (const literal of model) {
        const meaning = literal > 0 ? meanings[literal] : undefined;
        if (meaning && meaning.position < count) values[meaning.position] += meaning.weight;
      }
      return values;
    };
  }

  private unary(range: number): Term[] {
    const { circuit } = this;
    const wires: number[] = [];
    while (wires.length < range) wires.push(circuit.input());
    for (let index = 1; index < range; index++)
      circuit.require(circuit.or([-wires[index], wires[index - 1]]));
    return [{ weight: 1, wires }];
  }

  private binary(range: number): Term[] {
    const { circuit } = this;
    const terms: Term[] = [];
    for (let weight = 1; weight <= range; weight *= 2) terms.push({ weight, wires: [circuit.input()] });
    circuit.require(atMostWire(circuit, terms, range));
    return terms;
  }

  private digitsOf(variable: Variable): Term[] {
    return this.digits[variable.position];
  }

  private termsOf(sum: Sum): { terms: Term[]; constant: number } {
    let { constant } = sum;
    const terms = [...sum.terms].flatMap(([term, factor]) => {
      // What is counted gets a variable, so that the solver can find the count again in the clauses.
      if (term instanceof Formula) return { weight: factor, wires: [this.circuit.whole(this.wireOf(term))] };
      constant += factor * term.min;
      return this.digitsOf(term).map(({ weight, wires }) => ({ weight: factor * weight, wires }));
    });
    return { terms, constant };
  }
}
