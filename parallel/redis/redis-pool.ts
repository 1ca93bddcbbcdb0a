// The pool of `--redis`. Jobs go out through a BullMQ queue of the run's own, which hands a job on when
// its worker dies or fails. Reports come back through a stream, which loses none in an outage.

import { randomUUID } from "node:crypto";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { UserError } from "../../base/errors.js";
import { Refusal } from "../../checker/kernel/index.js";
import type { Job, Pool, PoolListener, Problem } from "../pool.js";
import type { Link } from "./connect.js";
import { connect, messageOf, tidyUp, within } from "./connect.js";
import { jobName, leaseOf, QUEUE, RUNS, RunKeys, workerName } from "./keys.js";
import type { Manifest } from "./messages.js";
import { chunksOf, decodeReport, manifestOf, senderOf } from "./messages.js";

/** A worker leaves the run when it fails, so these are attempts by different ones. */
const ATTEMPTS = 3;
const BEAT_MILLISECONDS = 500;
/** A worker counts as alive for this many beats after it has shown up. */
const PRESENT_BEATS = 4;
/** After this many beats without a worker, the run says what it waits for. */
const SILENT_BEATS = 10;
const MAX_WORKERS = 1 << 20;
const MAX_REASON_BYTES = 500;
const REPORTS_PER_READ = 32;

export class RedisPool implements Pool {
  workers = 0;
  private readonly keys: RunKeys;
  private readonly queue: Queue<Job>;
  /** A connection of its own, since it blocks. */
  private readonly reader: Redis;
  private readonly unanswered = new Map<number, Job>();
  private lastRead = "0";
  /** The workers that showed up in each of the latest beats. */
  private recentWorkers: string[][] = [];
  /** Heartbeats since a failure left the run with no worker. Unlike seconds, they stop during an outage. */
  private beatsWithoutWorker = 0;
  private idleBeats = 0;
  private readonly closing = new AbortController();

  private constructor(
    private readonly link: Link,
    private readonly manifest: Manifest,
    private readonly listener: PoolListener,
  ) {
    this.keys = new RunKeys(link.redis, randomUUID());
    this.queue = new link.bullmq.Queue<Job>(QUEUE, {
      ...link.shared,
      prefix: this.keys.prefix,
      defaultJobOptions: { lifo: true, attempts: ATTEMPTS, removeOnComplete: true },
      streams: { events: { maxLen: 100 } },
    });
    this.reader = link.redis.duplicate();
    // A lost connection is made anew, and the heartbeat decides when that has taken too long.
    this.queue.on("error", () => {});
  }

  /** `timeout` is the longest outage to ride out, in milliseconds. */
  static async open(
    url: string,
    timeout: number,
    problem: Problem,
    listener: PoolListener,
    signal: AbortSignal,
  ): Promise<RedisPool> {
    const manifest = manifestOf(problem, timeout);
    const link = await connect(url, signal, listener.onWarning);
    let pool: RedisPool | undefined;
    try {
      pool = new RedisPool(link, manifest, listener);
      await pool.publish(problem, signal);
    } catch (error) {
      await (pool ? pool.close() : link.redis.disconnect());
      signal.throwIfAborted();
      throw asUserError(link, error);
    }
    pool.inBackground(pool.beat());
    pool.inBackground(pool.read());
    return pool;
  }

  submit(job: Job): void {
    this.unanswered.set(job.id, job);
    this.inBackground(this.enqueue([job]));
  }

  withdraw(job: number): void {
    this.stop(jobName(job));
    this.forget(job);
  }

  dismiss(worker: string): void {
    this.stop(workerName(worker));
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.reader.disconnect();
    const removal = this.queue.close().then(() => this.keys.remove());
    await tidyUp(this.link, removal);
    this.link.redis.disconnect();
  }

  private async publish(problem: Problem, signal: AbortSignal): Promise<void> {
    const { keys, manifest } = this;
    const { redis } = this.link;
    const lease = leaseOf(manifest.timeout);
    const send = (...commands: Promise<unknown>[]) => within(manifest.timeout, Promise.all(commands), signal);
    const key = keys.formula(manifest.hash);
    // Once the queue is ready, BullMQ has written a key that needs a lease.
    await send(this.queue.waitUntilReady().then(() => keys.renew(manifest.timeout)));
    for await (const [start, chunk] of chunksOf(problem))
      await send(redis.hset(key, start, chunk), keys.renew(manifest.timeout, [], [key]));
    // Workers only append to the stream, so they cannot bring it back after the end.
    await send(
      redis.xadd(keys.reports, "MAXLEN", 0, "*", "", ""),
      redis.set(keys.failure, "", "PX", lease),
      redis.set(keys.manifest, JSON.stringify(manifest), "PX", lease),
      this.renew(),
    );
  }

  private async renew(): Promise<void> {
    const { keys, manifest } = this;
    const { redis } = this.link;
    const lease = leaseOf(manifest.timeout);
    const own = [keys.manifest, keys.formula(manifest.hash), keys.reports, keys.stopped, keys.failure];
    const [, , left] = await Promise.all([
      keys.renew(manifest.timeout, [...this.unanswered.keys()], own),
      redis.sadd(RUNS, keys.run),
      redis.pttl(RUNS),
    ]);
    // Another run may have a longer lease.
    if (left < lease) await redis.pexpire(RUNS, lease);
  }

  /** Sends the jobs and their expiry in one write, so that a killed process leaves no key that never expires. */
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

  /** Stops renewing the job's lease, and so removes it from the queue, unless a worker holds it. */
  private forget(job: number): void {
    if (this.unanswered.delete(job)) this.inBackground(this.queue.remove(jobName(job)));
  }

  private stop(name: string): void {
    this.inBackground(this.keys.add(this.keys.stopped, name, this.manifest.timeout));
  }

  private async beat(): Promise<void> {
    const { signal } = this.closing;
    for (;;) {
      await within(this.manifest.timeout, this.inspect(), signal);
      await sleep(BEAT_MILLISECONDS, undefined, { signal });
    }
  }

  private async inspect(): Promise<void> {
    const { queue, keys } = this;
    const { redis, name } = this.link;
    const [exists, present, failure, waiting, [failed]] = await Promise.all([
      redis.exists(keys.manifest, keys.formula(this.manifest.hash), keys.reports, keys.failure),
      redis.spop(keys.present, MAX_WORKERS),
      redis.getrange(keys.failure, 0, MAX_REASON_BYTES - 1),
      queue.getWaitingCount(),
      queue.getFailed(0, 0),
      this.renew(),
      // An older snapshot brings back reports that have been read, and too many would hold up the workers.
      this.trimReports(),
    ]);
    // Any one of them can be evicted. A formula of no words has no key.
    if (exists < (this.manifest.words > 0 ? 4 : 3)) throw new UserError(`${name} has lost the run's keys`);
    if (failed) throw new UserError(`${ATTEMPTS} workers failed at the same cube: ${failed.failedReason}`);
    this.recentWorkers = [present, ...this.recentWorkers].slice(0, PRESENT_BEATS);
    this.workers = new Set(this.recentWorkers.flat()).size;
    if (failure && this.workers === 0) this.awaitReplacement(failure);
    else this.beatsWithoutWorker = 0;
    this.idleBeats = this.workers === 0 ? this.idleBeats + 1 : 0;
    if (this.idleBeats === SILENT_BEATS && !failure)
      this.listener.onWarning(`waiting for a worker on ${name}: start one with "qedsat worker"`);
    // A worker may finish a job without reporting on it, and Redis may come back from an older snapshot.
    // BullMQ passes over the jobs that it still has.
    if (waiting === 0 && !this.closing.signal.aborted) await this.enqueue([...this.unanswered.values()]);
  }

  /** With fewer machines than attempts, no job fails for good, and the run would wait for ever. */
  private awaitReplacement(reason: string): void {
    const { timeout } = this.manifest;
    if (this.beatsWithoutWorker === 0)
      this.listener.onWarning(`a worker failed, and no other is there to take its cube: ${reason}`);
    if (this.beatsWithoutWorker++ * BEAT_MILLISECONDS >= timeout)
      throw new UserError(`a worker failed, and no other has come in ${timeout / 1000} s: ${reason}`);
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
      this.inBackground(this.trimReports());
      await listener.ready();
    }
  }

  /** Work that nobody waits for. Its failure ends the run. */
  private inBackground(work: Promise<unknown>): void {
    work.catch((error) => {
      if (!this.closing.signal.aborted) this.listener.onFailure(asUserError(this.link, error));
    });
  }
}

const asUserError = ({ name }: Link, error: unknown): UserError =>
  error instanceof UserError ? error : new UserError(`${name} failed: ${messageOf(error)}`);
