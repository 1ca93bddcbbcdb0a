// Confirms a counterexample by simulation. With the state and the inputs given, propagation evaluates every gate.

import { Solver } from "qedsat";
import { addStep, cubeOf } from "./step.js";

export function isCounterexample(circuit, { state, inputs }) {
  const solver = new Solver();
  const step = addStep(solver, circuit);
  let holds;
  for (const values of inputs) {
    const required = holds ? step.constraints : [...step.constraints, ...step.initial];
    const given = [...cubeOf(step.state, state), ...cubeOf(step.inputs, values)];
    const { conflict, implied } = solver.propagate([...required, ...given]);
    if (conflict) return false;
    holds = new Set(implied);
    state = step.next.map((literal) => holds.has(literal));
  }
  return step.bad.some((literal) => holds.has(literal));
}
