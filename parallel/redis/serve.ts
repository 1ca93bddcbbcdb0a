// `qedsat worker`: joins every run that appears in Redis, until it is told to stop.

import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "../../base/errors.js";
import type { Link } from "./connect.js";
import { connect, messageOf, tidyUp, within } from "./connect.js";
import { leaseOf, RUNS, RunKeys } from "./keys.js";
import { fetchProblem, parseManifest } from "./messages.js";
import { POLL_MILLISECONDS, RedisWorker } from "./redis-worker.js";

interface ServeSettings {
  /** Threads for each run. */
  readonly jobs: number;
  readonly signal: AbortSignal;
  onStatus(text: string): void;
  onWarning(text: string): void;
}

/** An outage can cut off an honest worker, or lose a report of it. So it may start afresh, under a new name. */
const MAX_JOINS = 3;

/** Outlasts any outage, but not a Redis that answers with an error. */
export async function serve(url: string, settings: ServeSettings): Promise<void> {
  const { signal } = settings;
  const link = await connect(url, signal, settings.onWarning);
  const ending = new AbortController();
  // Each thread of each run listens.
  setMaxListeners(0, ending.signal);
  /** A run stays here after this worker has left it, so that it is not joined again. */
  const joined = new Map<string, Promise<void>>();
  settings.onStatus(`connected to ${link.name}, and waiting for a run`);
  try {
    for (;;) {
      const runs = await within(Number.POSITIVE_INFINITY, link.redis.smembers(RUNS), signal);
      for (const run of runs)
        if (!joined.has(run)) joined.set(run, join(link, run, { ...settings, signal: ending.signal }));
      for (const [run, done] of joined) if (!runs.includes(run)) void done.then(() => joined.delete(run));
      await sleep(POLL_MILLISECONDS, undefined, { signal });
    }
  } catch (error) {
    if (!signal.aborted) throw new UserError(`${link.name} failed: ${messageOf(error)}`);
  } finally {
    ending.abort();
    await Promise.all(joined.values());
    link.redis.disconnect();
  }
}

/** Never fails: what goes wrong in one run is no reason to leave the others. */
async function join(link: Link, run: string, settings: ServeSettings): Promise<void> {
  const { redis } = link;
  const { jobs, signal, onStatus, onWarning } = settings;
  const keys = new RunKeys(redis, run);
  const isOn = (): Promise<number> => within(Number.POSITIVE_INFINITY, redis.exists(keys.manifest), signal);
  let reason: string | undefined;
  const warn = (error: unknown): void => {
    if (signal.aborted) return;
    reason = messageOf(error);
    onWarning(`left run ${run}: ${reason}`);
  };
  try {
    const text = await within(Number.POSITIVE_INFINITY, redis.get(keys.manifest), signal);
    if (text !== null) {
      const manifest = parseManifest(text);
      const { hash, timeout } = manifest;
      const problem = await fetchProblem(manifest, (start) =>
        within(leaseOf(timeout), redis.hgetBuffer(keys.formula(hash), String(start)), signal),
      );
      const failure = new AbortController();
      setMaxListeners(0, failure.signal);
      const work = async (): Promise<void> => {
        for (let count = 0; count < MAX_JOINS; count++) {
          if (signal.aborted || !(await isOn()) || failure.signal.aborted) return;
          const worker = new RedisWorker(link, keys, problem, timeout, failure);
          onStatus(`joined run ${run} as ${worker.name}`);
          await worker.serve(signal).catch(warn);
        }
      };
      await Promise.all(Array.from({ length: jobs }, () => work().catch(warn)));
      onStatus(`done with run ${run}`);
    }
  } catch (error) {
    warn(error);
  }
  const leave = async (): Promise<void> => {
    if (!(await redis.exists(keys.manifest))) await keys.remove();
    // The run goes on, and must not wait for this machine.
    else if (reason && !signal.aborted) await redis.set(keys.failure, reason, "KEEPTTL", "XX");
  };
  await tidyUp(link, leave());
}
