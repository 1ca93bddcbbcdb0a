// The pool of `--redis`. Jobs go out through a BullMQ queue of the run's own, which hands a job on when
// its worker dies or fails. Reports come back through a stream, which loses none in an outage.

import { randomUUID } from "node:crypto";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { Refusal } from "../../../checker/kernel/refusal.js";
import { UserError } from "../../../proof/errors.js";
import type { Job, Pool, PoolListener, Problem } from "../cubes/pool.js";
import type { Link } from "./connect.js";
import { connect, messageOf, PARTING_MILLISECONDS, within } from "./connect.js";
import { jobName, leaseOf, QUEUE, RUNS, RunKeys, workerName } from "./keys.js";
import type { Manifest } from "./messages.js";
import { chunksOf, decodeReport, manifestOf, senderOf } from "./messages.js";

/** A worker leaves the run when it fails, so these are attempts by different ones. */
const ATTEMPTS = 3;
const BEAT_MILLISECONDS = 500;
const REPORTS_PER_READ = 32;

export class RedisPool implements Pool {
  workers = 0;
  private readonly keys: RunKeys;
  private readonly queue: Queue<Job>;
  /** A connection of its own, since it blocks. */
  private readonly reader: Redis;
  private readonly unanswered = new Map<number, Job>();
  private lastRead = "0";
  private hasToldOfFailure = false;
  private readonly closing = new AbortController();

  private constructor(
    private readonly link: Link,
    private readonly manifest: Manifest,
    private readonly listener: PoolListener,
  ) {
    this.keys = new RunKeys(link.redis, randomUUID());
    this.queue = new link.bullmq.Queue<Job>(QUEUE, {
      connection: link.redis,
      prefix: this.keys.prefix,
      defaultJobOptions: { lifo: true, attempts: ATTEMPTS, removeOnComplete: true },
      streams: { events: { maxLen: 100 } },
    });
    this.reader = link.redis.duplicate();
    // A lost connection is made anew, and the heartbeat decides when that has taken too long.
    for (const emitter of [this.queue, this.reader] as NodeJS.EventEmitter[]) emitter.on("error", () => {});
  }

  /** `timeout` is the longest outage to ride out, in milliseconds. */
  static async open(
    url: string,
    timeout: number,
    problem: Problem,
    listener: PoolListener,
    signal: AbortSignal,
  ): Promise<RedisPool> {
    const pool = new RedisPool(await connect(url, signal), manifestOf(problem, timeout), listener);
    try {
      await pool.publish(problem, signal);
    } catch (error) {
      await pool.close();
      signal.throwIfAborted();
      throw pool.explain(error);
    }
    pool.attend(pool.beat());
    pool.attend(pool.read());
    return pool;
  }

  submit(job: Job): void {
    this.unanswered.set(job.id, job);
    this.attend(this.enqueue([job]));
  }

  withdraw(job: number): void {
    this.attend(this.stop(jobName(job)));
    this.forget(job);
  }

  dismiss(worker: string): void {
    this.attend(this.stop(workerName(worker)));
  }

  async close(): Promise<void> {
    const { redis } = this.link;
    this.closing.abort();
    this.reader.disconnect();
    // What cannot be removed now will expire.
    if (redis.status === "ready") {
      const tidying = this.queue.close().then(() => this.keys.remove());
      await within(PARTING_MILLISECONDS, tidying).catch(() => {});
    }
    redis.disconnect();
  }

  private async publish({ formula }: Problem, signal: AbortSignal): Promise<void> {
    const { keys, manifest } = this;
    const { redis } = this.link;
    const lease = leaseOf(manifest.timeout);
    const send = (...commands: Promise<unknown>[]) => within(manifest.timeout, Promise.all(commands), signal);
    const key = keys.formula(manifest.hash);
    // BullMQ has written a key by then.
    await send(this.queue.waitUntilReady().then(() => keys.renew(manifest.timeout)));
    for await (const [start, chunk] of chunksOf(formula))
      await send(redis.hset(key, start, chunk), keys.renew(manifest.timeout, [], [key]));
    // Workers only append to the stream, so they cannot bring it back after the end.
    await send(
      redis.xadd(keys.reports, "MAXLEN", 0, "*", "", ""),
      redis.set(keys.manifest, JSON.stringify(manifest), "PX", lease),
      this.renew(),
    );
  }

  private async renew(): Promise<void> {
    const { keys, manifest } = this;
    const { redis } = this.link;
    const lease = leaseOf(manifest.timeout);
    const own = [keys.manifest, keys.formula(manifest.hash), keys.reports, keys.stopped];
    const [, , left] = await Promise.all([
      keys.renew(manifest.timeout, [...this.unanswered.keys()], own),
      redis.sadd(RUNS, keys.run),
      redis.pttl(RUNS),
    ]);
    // Another run may have a longer lease.
    if (left < lease) await redis.pexpire(RUNS, lease);
  }

  /** The jobs and their leases leave in one write, so that no kill can come between them. */
  private async enqueue(jobs: readonly Job[]): Promise<void> {
    const { stream } = this.link.redis;
    const ids = jobs.map(({ id }) => id);
    stream.cork();
    await Promise.all([
      this.queue.addBulk(jobs.map((data) => ({ name: "cube", data, opts: { jobId: jobName(data.id) } }))),
      // By then BullMQ has written its command.
      setImmediate().then(() => {
        const renewing = this.keys.renew(this.manifest.timeout, ids);
        stream.uncork();
        return renewing;
      }),
    ]);
  }

  /** Its lease is renewed no longer, so it must not stay in the queue. BullMQ leaves a job that a worker holds. */
  private forget(job: number): void {
    if (this.unanswered.delete(job)) this.attend(this.queue.remove(jobName(job)));
  }

  private async stop(name: string): Promise<void> {
    const { stopped } = this.keys;
    await this.link.redis.multi().sadd(stopped, name).pexpire(stopped, leaseOf(this.manifest.timeout)).exec();
  }

  private async beat(): Promise<void> {
    const { signal } = this.closing;
    const { timeout } = this.manifest;
    for (;;) {
      await within(timeout, this.inspect(), signal);
      await sleep(Math.min(BEAT_MILLISECONDS, timeout / 2), undefined, { signal });
    }
  }

  private async inspect(): Promise<void> {
    const { queue, keys } = this;
    const [exists, workers, waiting, [failed]] = await Promise.all([
      this.link.redis.exists(keys.manifest),
      queue.getWorkersCount(),
      queue.getWaitingCount(),
      queue.getFailed(0, 0),
      this.renew(),
      // An older snapshot brings back reports that have been read, and too many would hold up the workers.
      this.trimReports(),
    ]);
    if (!exists) throw new UserError(`${this.link.name} has lost the run's keys`);
    if (failed) throw new UserError(`${ATTEMPTS} workers failed at the same cube: ${failed.failedReason}`);
    this.workers = workers;
    if (workers === 0 && !this.hasToldOfFailure) await this.tellOfFailure();
    // A worker may finish a job without a word, and Redis may come back from an older snapshot.
    // BullMQ passes over the jobs that it still has.
    if (waiting === 0 && !this.closing.signal.aborted) await this.enqueue([...this.unanswered.values()]);
  }

  /** With fewer machines than attempts, no job fails for good, and the run would wait without a reason. */
  private async tellOfFailure(): Promise<void> {
    const reason = (await this.queue.getWaiting()).find((job) => job?.failedReason)?.failedReason;
    if (reason === undefined) return;
    this.hasToldOfFailure = true;
    this.listener.onWarning(`a worker failed, and no other is there to take its cube: ${reason}`);
  }

  private trimReports(): Promise<number> {
    return this.link.redis.xtrim(this.keys.reports, "MINID", this.lastRead);
  }

  private async read(): Promise<void> {
    const { reader, listener } = this;
    const { reports } = this.keys;
    for (;;) {
      const after = this.lastRead;
      const reply = await reader.xreadBuffer(
        "COUNT",
        REPORTS_PER_READ,
        "BLOCK",
        0,
        "STREAMS",
        reports,
        after,
      );
      const entries = reply?.[0][1] ?? [];
      const decoded = await Promise.allSettled(
        entries.map(([, entry]) => decodeReport(entry, this.manifest)),
      );
      for (const [index, report] of decoded.entries()) {
        this.lastRead = entries[index][0].toString();
        if (report.status === "rejected")
          listener.onGarbled(senderOf(entries[index][1]), new Refusal(messageOf(report.reason)));
        else {
          const { result } = report.value;
          if (listener.onReport(report.value) && result) this.forget(result.job);
        }
      }
      this.attend(this.trimReports());
    }
  }

  /** Work that nobody waits for. Its failure ends the run. */
  private attend(work: Promise<unknown>): void {
    work.catch((error) => this.closing.signal.aborted || this.listener.onFailure(this.explain(error)));
  }

  private explain(error: unknown): UserError {
    return error instanceof UserError
      ? error
      : new UserError(`${this.link.name} failed: ${messageOf(error)}`);
  }
}
