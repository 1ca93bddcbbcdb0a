// Who races: solvers alone, and solvers followed by a checker.

import { join } from "node:path";
import { InvalidArgumentError } from "commander";
import { runTimed } from "../common/timed-run.js";
import type { Entrant } from "./heat.js";
import { toAttempt } from "./judge.js";
import { pipeline } from "./pipeline.js";
import { CADICAL, KISSAT, qedsat, SOLVERS, type Solver } from "./solvers.js";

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

/** Another build of qedsat, such as an older commit's. It is judged as strictly as this one. */
export const otherBuild = (path: string): Entrant => alone(qedsat(path, [], path));

export const ENTRANTS: readonly Entrant[] = [
  ...SOLVERS.map(alone),
  pipeline(CADICAL, "lrat-trim"),
  pipeline(CADICAL, "cake_lpr"),
  pipeline(KISSAT, "drat-trim"),
];

export const ENTRANT_NAMES = ENTRANTS.map(({ name }) => name).join(", ");

export function parseEntrants(list: string): Entrant[] {
  return [...new Set(list.split(","))].map((name) => {
    const entrant = ENTRANTS.find((known) => known.name === name);
    if (!entrant) throw new InvalidArgumentError(`Choose among ${ENTRANT_NAMES}.`);
    return entrant;
  });
}
