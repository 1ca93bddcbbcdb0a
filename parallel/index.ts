// Solves a formula with the pool that the settings ask for. It is loaded only by such a run.

import { availableParallelism } from "node:os";
import { runInTurns, unlessAborted } from "../base/task.js";
import { Checker } from "../checker/feed/checker.js";
import type { AnyFormula } from "../checker/kernel/index.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { checkThreads } from "../checker/node/threads.js";
import type { Answer } from "../solver/run/answer.js";
import { aborted } from "../solver/run/answer.js";
import { Coordinator } from "./cubes/coordinator.js";
import type { OpenPool } from "./pool.js";
import type { SplitSettings } from "./settings.js";
import { REDIS_TIMEOUT } from "./settings.js";
import { ThreadPool } from "./threads/thread-pool.js";
import { beginWork } from "./work.js";

export { openCheckpoint } from "./checkpoint/folder.js";

/** About so many workers keep one kernel busy. */
const WORKERS_PER_KERNEL = 4;
/** Each holds all live clauses, and with more the stitching is the limit. */
const MAX_DEFAULT_KERNELS = 4;

/**
 * Threads get their kernels even with a job on every core, since too few would leave those jobs waiting. Redis gets one
 * unless it asks, since only a lone kernel can drop a worker whose steps it refuses.
 */
function kernelsFor({ checkJobs, redis, jobs = 1 }: SplitSettings): number {
  const wanted = Math.ceil(Math.min(jobs, availableParallelism()) / WORKERS_PER_KERNEL);
  return checkJobs ?? (redis === undefined ? Math.min(wanted, MAX_DEFAULT_KERNELS) : 1);
}

function poolFor({ jobs = 1, redis, redisTimeout = REDIS_TIMEOUT, signal }: SplitSettings): OpenPool {
  return async (problem, listener) => {
    if (redis === undefined) return new ThreadPool(jobs, problem, listener);
    const { RedisPool } = await import("./redis/redis-pool.js");
    return RedisPool.open(redis, Math.ceil(1000 * redisTimeout), problem, listener, signal);
  };
}

/** `turn` waits for the event loop, and for the proof's reader. */
export async function solveInCubes(
  given: AnyFormula,
  settings: SplitSettings,
  turn: () => Promise<void>,
  openPool = poolFor(settings),
): Promise<Answer> {
  const formula = SealedFormula.of(given);
  const { engine, signal } = settings;
  if (!settings.check) settings.onNotice?.("what workers deliver is checked all the same");
  const kernels = checkThreads({ jobs: kernelsFor(settings) }, 0).kernels(formula);
  try {
    const beginning = beginWork(
      formula,
      new Checker(formula, engine, kernels),
      kernels !== undefined,
      settings,
    );
    const work = await runInTurns(beginning, signal, turn).catch(unlessAborted(signal));
    if (!work) return aborted(settings);
    const coordinator = new Coordinator(work, settings);
    const conclusion = await coordinator.solve(openPool, turn).catch(unlessAborted(signal));
    const summary = coordinator.summary();
    if (summary.engine !== engine)
      settings.onNotice?.("WebAssembly could not serve a worker, which used the js engine");
    return conclusion ? { ...conclusion, ...summary } : aborted(summary);
  } finally {
    kernels?.close?.();
  }
}
