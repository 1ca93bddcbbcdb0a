// Who races: solvers alone, and solvers followed by a checker.

import { join } from "node:path";
import type { Entrant } from "./heat.js";
import { toAttempt } from "./judge.js";
import { pipeline } from "./pipeline.js";
import { CADICAL, KISSAT, qedsat, SOLVERS, type Solver } from "./solvers.js";
import { runTimed } from "./timed-run.js";

export function alone(solver: Solver): Entrant {
  return {
    name: solver.name,
    onlyRefutes: false,
    isInstalled: () => solver.isInstalled(),
    async attempt({ formulaPath, scratch, limit, seed }) {
      const resultPath = join(scratch, `${solver.name}.result`);
      const run = await runTimed(solver.command(formulaPath, resultPath, seed), limit);
      return toAttempt(solver, run, resultPath);
    },
  };
}

/** qedsat with `flags`, which spaces separate. */
export const variant = (flags: string): Entrant =>
  alone(qedsat(`qedsat ${flags}`, flags.match(/\S+/g) ?? []));

export const ENTRANTS: readonly Entrant[] = [
  ...SOLVERS.map(alone),
  pipeline(CADICAL, "lrat-trim"),
  pipeline(CADICAL, "cake_lpr"),
  pipeline(KISSAT, "drat-trim"),
];
