// Turns linear constraints into clauses. A refutation trusts it.

import type { Task } from "../base/task.js";
import { Circuit } from "./circuit.js";
import { atMostWire } from "./linear.js";
import type { Linear } from "./stated.js";

/** Each clause is closed by 0. The variables up to `variables` keep their numbers, and the encoding's own follow. */
export function* encodeLinears(constraints: readonly Linear[], variables: number): Task<Int32Array> {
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
  return circuit.words.view();
}
