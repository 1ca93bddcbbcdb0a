// Solves a formula with the pool that the settings ask for. It is loaded only by such a run.

import { runInTurns, unlessAborted } from "../base/task.js";
import type { Answer } from "../certify/answer.js";
import { aborted } from "../certify/answer.js";
import { LratChecker } from "../checker/feed/lrat-checker.js";
import type { AnyFormula } from "../checker/kernel/index.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { Stitcher } from "../checker/live/stitch.js";
import { withTemporaryFolder } from "../io/node/temporary-folder.js";
import { Coordinator } from "./cubes/coordinator.js";
import type { OpenPool } from "./pool.js";
import type { SplitSettings } from "./settings.js";
import { REDIS_TIMEOUT } from "./settings.js";
import { ThreadPool } from "./threads/thread-pool.js";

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
  const kernel = await runInTurns(LratChecker.load(formula, engine), turn, signal).catch(
    unlessAborted(signal),
  );
  if (!kernel) return aborted(settings);
  return withTemporaryFolder(async (folder) => {
    const stitcher = new Stitcher(formula, kernel, settings.proof, settings.options.rat);
    const coordinator = new Coordinator(formula, stitcher, settings, folder);
    const conclusion = await coordinator.solve(openPool, turn).catch(unlessAborted(signal));
    const summary = coordinator.summary();
    if (summary.engine !== engine)
      settings.onNotice?.("WebAssembly could not serve a worker, which used the js engine");
    return conclusion ? { ...conclusion, ...summary } : aborted(summary);
  });
}
