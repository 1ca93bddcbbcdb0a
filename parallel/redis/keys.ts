// A run's keys in Redis. All begin with "qedsat:RUN:", BullMQ's too, and all expire unless they are renewed.

import type { Redis } from "ioredis";

/** The set of the runs under way, where workers look for work. */
export const RUNS = "qedsat:runs";
export const QUEUE = "cubes";
/** BullMQ sets no expiry on these itself. */
const QUEUE_KEYS = ["active", "delayed", "events", "failed", "id", "marker", "meta", "stalled", "wait"];
/** A key's lease, or time to live, is this many times the longest outage that the run tolerates. */
const LEASE_FACTOR = 2;

/** BullMQ refuses a plain number as the id of a job. */
export const jobName = (job: number): string => `job-${job}`;
/** A worker chooses its own name, so the prefix keeps that from colliding with a job's. */
export const workerName = (worker: string): string => `worker-${worker}`;

export class RunKeys {
  readonly prefix: string;
  /** The run is on for as long as this exists. */
  readonly manifest: string;
  /** A stream, from all workers to the coordinator. */
  readonly reports: string;
  /** A set of the jobs that are withdrawn and the workers that are dismissed. */
  readonly stopped: string;
  /** A set of the workers that have shown up since the coordinator last emptied it. */
  readonly present: string;
  /** Why a machine has last given the run up. Empty until one does. */
  readonly failure: string;

  constructor(
    private readonly redis: Redis,
    readonly run: string,
  ) {
    this.prefix = `qedsat:${run}`;
    this.manifest = `${this.prefix}:manifest`;
    this.reports = `${this.prefix}:reports`;
    this.stopped = `${this.prefix}:stopped`;
    this.present = `${this.prefix}:present`;
    this.failure = `${this.prefix}:failure`;
  }

  /** A hash of numbered chunks. */
  formula(hash: string): string {
    return `${this.prefix}:formula:${hash}`;
  }

  /**
   * Gives these keys, and those of the queue, a new lease. BullMQ makes a list anew each time that it has
   * run empty, so this follows whatever moves a job.
   */
  async renew(timeout: number, jobs: readonly number[] = [], keys: readonly string[] = []): Promise<void> {
    const queued = [...QUEUE_KEYS, ...jobs.map(jobName)].map((key) => `${this.prefix}:${QUEUE}:${key}`);
    const pipeline = this.redis.pipeline();
    for (const key of [...queued, ...keys]) pipeline.pexpire(key, leaseOf(timeout));
    await pipeline.exec();
  }

  /** Sends the member and the expiry in one write, so that a killed process leaves no key that never expires. */
  async add(set: string, member: string, timeout: number): Promise<void> {
    const replies = await this.redis.pipeline().sadd(set, member).pexpire(set, leaseOf(timeout)).exec();
    for (const [error] of replies ?? []) if (error?.name === "ReplyError") throw error;
  }

  /** The coordinator does this at the end. So does each worker, for what it has made since. */
  async remove(): Promise<void> {
    const { redis } = this;
    await redis.unlink(this.manifest);
    for await (const keys of redis.scanStream({ match: `${this.prefix}:*`, count: 1000 })) {
      if (keys.length > 0) await redis.unlink(keys);
    }
    await redis.srem(RUNS, this.run);
  }
}

export const leaseOf = (timeout: number): number => LEASE_FACTOR * timeout;
