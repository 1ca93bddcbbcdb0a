// Turns linear constraints into clauses. A refutation trusts it.

import { clausesOf } from "../base/clauses.js";
import type { Task } from "../base/task.js";
import type { Encoded } from "./circuit.js";
import { Circuit } from "./circuit.js";
import { atMostWire } from "./linear.js";
import type { Linear } from "./stated.js";

/** The variables up to `variables` keep their numbers, and the encoding's own follow. */
export function* encodeLinears(constraints: readonly Linear[], variables: number): Task<Encoded> {
  const circuit = new Circuit();
  const inputs: number[] = [];
  while (inputs.length < variables) {
    inputs.push(circuit.input());
    if (circuit.isPauseDue()) yield;
  }
  const wireOf = (literal: number): number => Math.sign(literal) * inputs[Math.abs(literal) - 1];
  for (const { terms, least } of constraints) {
    const negated = terms.map(([weight, literal]) => ({ weight: -weight, wires: [wireOf(literal)] }));
    yield* circuit.require(atMostWire(circuit, negated, -least));
  }
  return circuit.snapshot();
}

/** A formula that takes more clauses. */
interface Growing {
  newVariable(): number;
  add(clause: readonly number[]): void;
}

/**
 * Adds clauses that only define new variables. Returns one that implies that the weights of the true literals add up to at
 * most the bound, and that can be true wherever they do.
 */
export function* defineAtMost(
  weights: ReadonlyMap<number, number>,
  bound: number,
  formula: Growing,
): Task<number> {
  const circuit = new Circuit();
  // The inputs keep their order, so that the circuit has the shape of any other for the same sum.
  const variables = [...new Set([...weights.keys()].map(Math.abs))].sort((first, second) => first - second);
  const inputs = new Map(variables.map((variable) => [variable, circuit.input()]));
  const terms = Array.from(weights, ([literal, weight]) => ({
    weight,
    wires: [Math.sign(literal) * (inputs.get(Math.abs(literal)) as number)],
  }));
  const own = circuit.variableOfInput(circuit.input());
  const literal = yield* circuit.literal(atMostWire(circuit, terms, bound, true));
  while (variables.length < circuit.variables) variables.push(formula.newVariable());
  const renamed = (each: number): number => Math.sign(each) * variables[Math.abs(each) - 1];
  for (const clause of [...clausesOf(circuit.words.view()), [-own, literal]])
    formula.add([...clause].map(renamed));
  return renamed(own);
}
