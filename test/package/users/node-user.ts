// A user's program for Node, compiled without the DOM's types.

import { writeFileSync } from "node:fs";
import type { Result } from "qedsat";
import type { SolveFileOptions } from "qedsat/node";
import { solveFile } from "qedsat/node";
import type { TrailEntry } from "qedsat/spec";
import { arbitraryConflicts, redundantLiterals } from "qedsat/spec";

writeFileSync("units.cnf", "p cnf 2 2\n1 0\n-2 0\n");
const result: Result = await solveFile("units.cnf", { timeLimit: 600 });
const trail: TrailEntry[] = [{ literal: 1 }, { literal: 2, reason: [2, -1] }];
if (result.status === "sat") console.log(JSON.stringify([result.model, redundantLiterals(trail, [-1, -2])]));

export const copied = (options: SolveFileOptions) => ({ ...options });

export function mistakes(): unknown[] {
  return [
    // @ts-expect-error No such format.
    solveFile("units.cnf", { proof: "frat" }),
    // @ts-expect-error A conflict has no such field.
    arbitraryConflicts().map(({ learned }) => learned),
  ];
}
