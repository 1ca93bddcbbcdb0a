// Turns a problem's variables and formulas into a circuit, and a model back into values. A refutation trusts it.

import { Circuit, FALSE_WIRE } from "./circuit.js";
import type { Values } from "./evaluate.js";
import type { Integer, Sum } from "./expressions.js";
import { Formula, fold } from "./expressions.js";
import type { Term } from "./linear.js";
import { atMostWire } from "./linear.js";

export type Variable = Formula | Integer;

/** An integer of a wider range is written in binary, and one up to this in unary. */
const MAX_UNARY_RANGE = 100;

export class Encoder {
  readonly circuit = new Circuit();
  /** Each variable, less its minimum. */
  private readonly digits = new Map<Variable, Term[]>();
  private readonly wires = new Map<Formula, number>();

  declare(variable: Variable): void {
    const { circuit } = this;
    const range = variable instanceof Formula ? 1 : variable.max - variable.min;
    const terms: Term[] = [];
    this.digits.set(variable, terms);
    if (range <= MAX_UNARY_RANGE) {
      const wires = Array.from({ length: range }, () => circuit.input());
      terms.push({ weight: 1, wires });
      for (let index = 1; index < range; index++)
        circuit.require(circuit.or([-wires[index], wires[index - 1]]));
      return;
    }
    for (let weight = 1; weight <= range; weight *= 2) terms.push({ weight, wires: [circuit.input()] });
    circuit.require(atMostWire(circuit, terms, range));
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

  /** Returns the function that reads a model. A variable that it leaves out is in no clause, and counts as false. */
  reader(variables: readonly Variable[]): (model: readonly number[]) => Values {
    const digits = variables.map((variable) => this.weightedLiterals(variable));
    const isTrue = new Uint8Array(this.circuit.variables + 1);
    return (model) => {
      isTrue.fill(0);
      for (const literal of model) if (literal > 0) isTrue[literal] = 1;
      return Object.fromEntries(
        variables.map((variable, index) => {
          const offset = digits[index].reduce((sum, [weight, literal]) => sum + weight * isTrue[literal], 0);
          return [variable.name, variable instanceof Formula ? offset === 1 : variable.min + offset];
        }),
      );
    };
  }

  private digitsOf(variable: Variable): Term[] {
    return this.digits.get(variable) as Term[];
  }

  private termsOf(sum: Sum): { terms: Term[]; constant: number } {
    let { constant } = sum;
    const terms = [...sum.terms].flatMap(([term, factor]) => {
      if (term instanceof Formula)
        return { weight: factor, wires: [this.wires.get(term) ?? this.wireOf(term)] };
      constant += factor * term.min;
      return this.digitsOf(term).map(({ weight, wires }) => ({ weight: factor * weight, wires }));
    });
    return { terms, constant };
  }
}
