// Bounded model checking: unrolls one more step at a time, and asks whether that step can be bad.

import { Solver } from "qedsat";
import { addStep, valuesOf } from "./step.js";

/** Finds a shortest counterexample with at most `bound` transitions: its first state, and each step's inputs. */
export function bmc(circuit, bound) {
  const solver = new Solver();
  const steps = [];
  while (steps.length <= bound) {
    const step = addStep(solver, circuit, steps.at(-1)?.next);
    if (steps.length === 0) for (const literal of step.initial) solver.addClause([literal]);
    for (const literal of step.constraints) solver.addClause([literal]);
    steps.push(step);
    if (solver.solveSync({ constraint: step.bad, model: false }).status === "sat") {
      const inputs = steps.map(({ inputs }) => valuesOf(solver, inputs));
      return { calls: steps.length, trace: { state: valuesOf(solver, steps[0].state), inputs } };
    }
    for (const literal of step.bad) solver.addClause([-literal]);
  }
  return { calls: steps.length };
}
