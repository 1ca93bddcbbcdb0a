// Rounds a solution of the linear relaxation: fixes what is 1 and the variable that is nearest to it, solves again, and
// so on. A variable that cannot be 1 gets one try at 0.

import type { Task } from "../base/task.js";
import type { LinearProgram } from "./linear-program.js";

/** The program must have been solved under the cube. Returns the last solution below the cutoff, rounded. */
export function* dive(
  program: LinearProgram,
  cube: readonly number[],
  cutoff: number,
  lastWork: number,
): Task<Int32Array> {
  const fixed = new Set(cube);
  function* isFeasibleWith(literal: number): Task<boolean> {
    program.assume([...fixed, literal]);
    const isFeasible = (yield* program.solve(lastWork, cutoff)) === "optimal";
    if (isFeasible) fixed.add(literal);
    return isFeasible;
  }
  for (;;) {
    const [rounded, fractions] = [program.rounded(), program.fractions()];
    if (fractions.size === 0) return rounded;
    for (const literal of rounded) if (literal > 0 && !fractions.has(literal)) fixed.add(literal);
    const [nearest] = [...fractions].reduce((most, each) => (each[1] > most[1] ? each : most));
    if (!(yield* isFeasibleWith(nearest)) && !(yield* isFeasibleWith(-nearest))) return rounded;
    yield;
  }
}
