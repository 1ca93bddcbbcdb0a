// Turns a problem's variables and formulas into a circuit, and a model back into values. A refutation trusts it.

import type { Task } from "../base/task.js";
import { Circuit, FALSE_WIRE } from "../encode/circuit.js";
import { atMostWire } from "../encode/linear.js";
import type { Linear } from "../encode/stated.js";
import { clauseOf } from "../encode/stated.js";
import type { Term } from "../encode/terms.js";
import type { Integer, Sum } from "./expressions.js";
import { Formula, postOrder } from "./expressions.js";

export type Variable = Formula | Integer;

/** A sum, as a constant and weighted literals. */
export interface Objective {
  readonly constant: number;
  readonly terms: [weight: number, literal: number][];
}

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
  *declare(variable: Variable): Task<void> {
    const [min, max] = variable instanceof Formula ? [0, 1] : [variable.min, variable.max];
    this.digits.push(yield* max - min <= MAX_UNARY_RANGE ? this.unary(max - min) : this.binary(max - min));
    this.minimums.push(min);
    for (const [weight, literal] of this.weightedLiterals(variable))
      this.meanings[literal] = { position: variable.position, weight };
  }

  *wireOf(root: Formula): Task<number> {
    for (const formula of postOrder(root, this.wires)) {
      this.wires.set(formula, this.newWire(formula));
      if (this.circuit.isPauseDue(formula.sum?.terms.size ?? formula.operands.length)) yield;
    }
    return this.knownWire(root);
  }

  /** A literal that implies the formula. */
  *literalOf(formula: Formula): Task<number> {
    return yield* this.circuit.literal(yield* this.wireOf(formula));
  }

  *objectiveOf(sum: Sum): Task<Objective> {
    for (const term of sum.terms.keys()) if (term instanceof Formula) yield* this.wireOf(term);
    const { terms, constant } = this.termsOf(sum);
    const objective: Objective = { constant, terms: [] };
    for (const { weight, wires } of terms)
      for (const wire of wires) {
        // With both directions, the literal is true just if the wire is.
        yield* this.circuit.literal(-wire);
        objective.terms.push([weight, yield* this.circuit.literal(wire)]);
      }
    return objective;
  }

  /**
   * These rules and the ranges of the variables, as linear constraints on the variables' own literals. Undefined if a rule
   * or the objective has another shape. They only guide local search, so nothing rests on them.
   */
  statedOf(
    rules: readonly Formula[],
    variables: readonly Variable[],
    objective: Objective,
  ): Linear[] | undefined {
    const stated = variables.flatMap((variable) => this.rangeOf(variable));
    const formulas = new Set(rules);
    for (const formula of formulas) {
      const linear = formula.operator === "and" ? undefined : this.linearOf(formula);
      if (linear) stated.push(linear);
      else if (formula.operator !== "and") return undefined;
      else for (const operand of formula.operands) formulas.add(operand);
    }
    const isOwn = (literal: number): boolean => this.meanings[Math.abs(literal)] !== undefined;
    return objective.terms.every(([, literal]) => isOwn(literal)) ? stated : undefined;
  }

  private rangeOf(variable: Variable): Linear[] {
    if (variable instanceof Formula) return [];
    const terms = this.weightedLiterals(variable);
    if (variable.max - variable.min <= MAX_UNARY_RANGE)
      return terms.slice(1).map(([, literal], index) => clauseOf([-literal, terms[index][1]]));
    return [
      { terms: terms.map(([weight, literal]) => [-weight, literal]), least: variable.min - variable.max },
    ];
  }

  private linearOf(formula: Formula): Linear | undefined {
    const disjuncts = formula.operator === "or" ? formula.operands : [formula];
    const { terms, constant } =
      formula.operator === "atMostZero"
        ? this.termsOf(formula.sum as Sum)
        : { terms: disjuncts.map((each) => ({ weight: -1, wires: [this.knownWire(each)] })), constant: 1 };
    const literals = terms.flatMap(({ weight, wires }) =>
      wires.map((wire) => [-weight, this.circuit.literalOfInput(wire)] as const),
    );
    return literals.some(([, literal]) => literal === 0) ? undefined : { terms: literals, least: constant };
  }

  /** The variable is its minimum, plus the weights of those that are true. */
  weightedLiterals(variable: Variable): [weight: number, literal: number][] {
    return this.digitsOf(variable).flatMap(({ weight, wires }) =>
      wires.map((wire): [number, number] => [weight, this.circuit.variableOfInput(wire)]),
    );
  }

  /** The values of the first `count` variables, by position. What the model leaves out counts as false. */
  read(model: readonly number[], count: number): number[] {
    const values = this.minimums.slice(0, count);
    for (const literal of model) {
      const meaning = literal > 0 ? this.meanings[literal] : undefined;
      if (meaning && meaning.position < count) values[meaning.position] += meaning.weight;
    }
    return values;
  }

  /** Its operands must have their wires. */
  private newWire(formula: Formula): number {
    const { circuit } = this;
    const inputs = formula.operands.map((operand) => this.knownWire(operand));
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
  }

  private knownWire(formula: Formula): number {
    return this.wires.get(formula) as number;
  }

  private *unary(range: number): Task<Term[]> {
    const { circuit } = this;
    const wires: number[] = [];
    while (wires.length < range) wires.push(circuit.input());
    for (let index = 1; index < range; index++)
      yield* circuit.require(circuit.or([-wires[index], wires[index - 1]]));
    return [{ weight: 1, wires }];
  }

  private *binary(range: number): Task<Term[]> {
    const { circuit } = this;
    const terms: Term[] = [];
    for (let weight = 1; weight <= range; weight *= 2) terms.push({ weight, wires: [circuit.input()] });
    yield* circuit.require(atMostWire(circuit, terms, range));
    return terms;
  }

  private digitsOf(variable: Variable): Term[] {
    return this.digits[variable.position];
  }

  /** Its formulas must have their wires. */
  private termsOf(sum: Sum): { terms: Term[]; constant: number } {
    let { constant } = sum;
    const terms = [...sum.terms].flatMap(([term, factor]) => {
      // What is counted gets a variable, so that the solver can find the count again in the clauses.
      if (term instanceof Formula)
        return { weight: factor, wires: [this.circuit.whole(this.knownWire(term))] };
      constant += factor * term.min;
      return this.digitsOf(term).map(({ weight, wires }) => ({ weight: factor * weight, wires }));
    });
    return { terms, constant };
  }
}
