// Solves a formula with the pool that the settings ask for. It is loaded only by such a run.

import type { Formula } from "../../../proof/formula.js";
import type { Answer } from "../../answer.js";
import type { SolveSettings } from "../../solve.js";
import { withTemporaryFolder } from "../temporary-folder.js";
import { Coordinator } from "./coordinator.js";
import type { OpenPool } from "./pool.js";
import type { Splitting } from "./settings.js";
import { CUBE_CONFLICTS } from "./settings.js";
import { ThreadPool } from "./thread-pool.js";

export function solveInCubes(
  formula: Formula,
  settings: SolveSettings & Splitting & { readonly signal: AbortSignal },
  turn: () => Promise<void>,
): Promise<Answer> {
  const { options, engine, jobs = 1, cubeConflicts = CUBE_CONFLICTS, onCubes, onProgress } = settings;
  const openPool: OpenPool = async (problem, listener) => new ThreadPool(jobs, problem, listener);
  if (!settings.check) settings.onNotice?.("what workers deliver is always checked");
  return withTemporaryFolder((folder) =>
    Coordinator.solve({ formula, options, engine }, openPool, {
      ...settings,
      cubeConflicts,
      folder,
      turn,
      onWarning: (text) => settings.onWarning?.(text),
      onProgress(cubes, statistics) {
        onCubes?.(() => cubes);
        onProgress?.(statistics);
      },
    }),
  );
}
