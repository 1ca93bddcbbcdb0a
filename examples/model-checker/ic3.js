// IC3. Frame k covers the states that at most k transitions reach. A lemma is kept as the cube that it blocks,
// in the last frame where it is known to hold. Obligations keep their frame, so a counterexample is shortest.

import { Solver } from "qedsat";
import { addStep, cubeOf, valuesOf } from "./step.js";

const negate = (literals) => literals.map((literal) => -literal);

/** Returns no `trace` if the circuit is safe. `frames` then holds the inductive invariant, after an empty frame. */
export function ic3(circuit, frames = []) {
  // Lifting must prove the circuit's constraints, so it has a solver that does not assert them.
  const [solver, lifter] = [new Solver(), new Solver()];
  const step = addStep(solver, circuit);
  addStep(lifter, circuit);
  const initial = new Set(step.initial);
  const next = new Map(step.state.map((latch, i) => [latch, step.next[i]]));
  const prime = (literal) => Math.sign(literal) * next.get(Math.abs(literal));
  const excludesInitial = (literal) => initial.has(-literal);
  let calls = 0;

  /** Each selector implies the next, so two assumptions switch all frames on or off. */
  function addFrame() {
    const selector = solver.newVariable();
    if (frames.length > 0) solver.addClause([-frames.at(-1).selector, selector]);
    frames.push({ selector, cubes: new Set() });
  }

  /** The selectors go first, since the solver keeps its trail for as long as the assumptions repeat. */
  function solveIn(k, assumptions, constraint) {
    calls++;
    const selectors = k === 0 ? [frames[0].selector] : [frames[k].selector, -frames[k - 1].selector];
    return solver.solveSync({ assumptions: [...selectors, ...assumptions], constraint, model: false });
  }

  /** The part of `state` that is enough for `inputs` to satisfy the constraints and all of `goal`. */
  function lift(state, inputs, goal) {
    calls++;
    const latches = cubeOf(step.state, state);
    const assumptions = [...cubeOf(step.inputs, inputs), ...latches];
    const { core } = lifter.solveSync({ assumptions, constraint: negate([...goal, ...step.constraints]) });
    return latches.filter((literal) => core.includes(literal));
  }

  /** If ¬cube is inductive relative to frame k, a part of the cube that is too. Else the model is a predecessor. */
  function inductivePart(cube, k) {
    const { status, core } = solveIn(k, cube.map(prime), negate(cube));
    if (status === "sat") return undefined;
    const part = cube.filter((literal) => core.includes(prime(literal)));
    return part.some(excludesInitial) ? part : [cube.find(excludesInitial), ...part];
  }

  /** Drops what literals it can from a cube that is blocked in frame k, and then adds it as late as it holds. */
  function learn(cube, k) {
    for (const literal of cube) {
      const rest = cube.filter((other) => other !== literal);
      if (rest.length < cube.length && rest.some(excludesInitial)) cube = inductivePart(rest, k - 1) ?? cube;
    }
    while (k < frames.length - 1 && inductivePart(cube, k)) k++;
    addLemma(cube, k);
  }

  function addLemma(cube, k) {
    for (const { cubes } of frames.slice(1, k + 1))
      for (const other of cubes) if (cube.every((literal) => other.includes(literal))) cubes.delete(other);
    frames[k].cubes.add(cube);
    solver.addClause([-frames[k].selector, ...negate(cube)]);
  }

  /** The model is a step from frame k that meets `goal`. Blocks its state, or returns a trace that meets `goal`. */
  function block(k, goal) {
    const [state, inputs] = [valuesOf(solver, step.state), valuesOf(solver, step.inputs)];
    if (k === 0) return { state, inputs: [inputs] };
    const cube = lift(state, inputs, goal);
    for (;;) {
      const part = inductivePart(cube, k - 1);
      if (part) return learn(part, k);
      const trace = block(k - 1, cube.map(prime));
      if (trace) return { state: trace.state, inputs: [...trace.inputs, inputs] };
    }
  }

  addFrame();
  for (const literal of step.initial) solver.addClause([-frames[0].selector, literal]);
  for (const literal of step.constraints) solver.addClause([literal]);
  for (let last = 0; ; last++) {
    while (solveIn(last, [], step.bad).status === "sat") {
      const trace = block(last, [step.bad.find((literal) => solver.value(literal))]);
      if (trace) return { calls, trace };
    }
    addFrame();
    for (let k = 1; k <= last; k++) {
      for (const cube of frames[k].cubes) if (inductivePart(cube, k)) addLemma(cube, k + 1);
      if (frames[k].cubes.size === 0) return { calls };
    }
  }
}
