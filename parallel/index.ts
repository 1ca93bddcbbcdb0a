// Solves a formula with the pool that the settings ask for. It is loaded only by such a run.

import { runInTurns, unlessAborted } from "../base/task.js";
import type { Answer } from "../certify/answer.js";
import { ABORTED } from "../certify/answer.js";
import type { SolveSettings } from "../certify/session.js";
import { statisticsOf } from "../certify/statistics.js";
import { LratKernel } from "../checker/kernel/lrat.js";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import type { Formula } from "../proof/formula.js";
import { Coordinator } from "./cubes/coordinator.js";
import type { OpenPool } from "./pool.js";
import type { Splitting } from "./settings.js";
import { CUBE_CONFLICTS, REDIS_TIMEOUT } from "./settings.js";
import { ThreadPool } from "./threads/thread-pool.js";

type Settings = SolveSettings & Splitting & { readonly signal: AbortSignal };

function poolFor({ jobs = 1, redis, redisTimeout = REDIS_TIMEOUT, signal }: Settings): OpenPool {
  return async (problem, listener) => {
    if (redis === undefined) return new ThreadPool(jobs, problem, listener);
    const { RedisPool } = await import("./redis/redis-pool.js");
    return RedisPool.open(redis, Math.ceil(1000 * redisTimeout), problem, listener, signal);
  };
}

export async function solveInCubes(
  formula: Formula,
  settings: Settings,
  turn: () => Promise<void>,
  openPool = poolFor(settings),
): Promise<Answer> {
  const { options, engine, signal, redis, hedge = true } = settings;
  const { cubeConflicts = CUBE_CONFLICTS[redis === undefined ? "threads" : "redis"] } = settings;
  if (!settings.check) settings.onNotice?.("what workers deliver is checked all the same");
  const kernel = await runInTurns(LratKernel.load(formula), turn, signal).catch(unlessAborted(signal));
  if (!kernel) return { ...ABORTED, engine, statistics: statisticsOf() };
  return withTemporaryFolder(async (folder) => {
    const coordinator = new Coordinator({ formula, options, engine }, kernel, {
      ...settings,
      cubeConflicts,
      hedge,
      folder,
      turn,
      onWarning: (text) => settings.onWarning?.(text),
      onProgress(cubes) {
        settings.onCubes?.(() => cubes);
        settings.onProgress?.(() => coordinator.summary().statistics);
      },
    });
    const finding = await coordinator.solve(openPool).catch(unlessAborted(signal));
    const summary = coordinator.summary();
    if (summary.engine !== engine)
      settings.onNotice?.("WebAssembly could not serve a worker, which used the js engine");
    return { ...(finding ?? ABORTED), ...summary };
  });
}
