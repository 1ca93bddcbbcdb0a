// One worker's part in one run: a BullMQ worker, with its engine on another thread. The search thus never
// blocks the event loop that renews the job's lock.

import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job as QueuedJob, Worker } from "bullmq";
import { UserError } from "../../base/errors.js";
import type { Problem, WorkerReport } from "../pool.js";
import { WorkerThread } from "../threads/worker-thread.js";
import type { Link } from "./connect.js";
import { tidyUp, within } from "./connect.js";
import type { RunKeys } from "./keys.js";
import { leaseOf, QUEUE, workerName } from "./keys.js";
import { encodeReport, parseJob } from "./messages.js";

export const POLL_MILLISECONDS = 200;
/** Reports pile up here, not in Redis, while the coordinator does not read. */
const MAX_UNREAD_REPORTS = 256;
/** A job stalls when its worker is killed. That is not the fault of the cube, so it is always retried. */
const MAX_STALLS = 1_000_000;
/** How Redis refuses a command to a user, directly or within a script. */
const FORBIDDEN = /NOPERM|ACL failure|user executing the script/;

export class RedisWorker {
  /** Unique to this engine: even a later worker of the same process gets another name. */
  readonly name = `${hostname().replace(/[^!-~]/g, "_")}/${process.pid}/${randomBytes(4).toString("hex")}`;
  private readonly thread: WorkerThread;
  private readonly worker: Worker;
  private isLeaving = false;
  private job: string | undefined;
  private working: Promise<void> = Promise.resolve();
  /** Reports leave one after the other. */
  private sending: Promise<void> = Promise.resolve();

  constructor(
    private readonly link: Link,
    private readonly keys: RunKeys,
    problem: Problem,
    private readonly timeout: number,
    /** Shared by this process's workers in a run: when one fails all stop, so another machine retries the job. */
    private readonly failure: AbortController,
  ) {
    const start = { name: this.name, problem, reportInterval: POLL_MILLISECONDS };
    this.thread = new WorkerThread(start, (report) => {
      this.sending = this.sending.then(() => this.send(report)).catch((error) => this.fail(error));
      return this.sending;
    });
    const take = (job: QueuedJob, token?: string): Promise<void> => {
      this.working = this.work(job, token);
      return this.working;
    };
    this.worker = new link.bullmq.Worker(QUEUE, take, {
      ...link.shared,
      prefix: keys.prefix,
      lockDuration: Math.ceil(timeout / 2),
      stalledInterval: Math.ceil(timeout / 8),
      maxStalledCount: MAX_STALLS,
      // For a job that has lost its own options too.
      removeOnComplete: { count: 0 },
      runRetryDelay: POLL_MILLISECONDS,
    });
    // Lost connections and lost locks: BullMQ mends both, and a cube done twice counts once.
    // But it would try a forbidden command for ever.
    this.worker.on("error", (error) => FORBIDDEN.test(error.message) && this.fail(error));
    failure.signal.addEventListener("abort", () => void this.worker.pause(true));
  }

  /** Settles when the run is over or the signal comes. Throws if this worker can be of no more use to the run. */
  async serve(signal: AbortSignal): Promise<void> {
    try {
      while (await within(leaseOf(this.timeout), this.isWanted(), signal)) await sleep(POLL_MILLISECONDS);
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      await this.leave();
    }
  }

  private async isWanted(): Promise<boolean> {
    const { keys, job } = this;
    const [isOn, [isDismissed, isWithdrawn]] = await Promise.all([
      this.link.redis.exists(keys.manifest),
      this.link.redis.smismember(keys.stopped, workerName(this.name), job ?? ""),
      keys.renew(this.timeout),
      keys.add(keys.present, this.name, this.timeout),
    ]);
    if (!isOn) return false;
    this.failure.signal.throwIfAborted();
    if (isDismissed) throw new UserError("the coordinator has refused this worker's results");
    if (isWithdrawn && job === this.job) this.thread.withdraw();
    return true;
  }

  private async work(job: QueuedJob, token: string | undefined): Promise<void> {
    // BullMQ hands out even a job whose data has expired. If it is still wanted, it will be asked again.
    if (Object.keys(job.data).length === 0) return;
    this.job = job.id;
    try {
      await Promise.all([this.thread.work(parseJob(job.data)), this.keys.renew(this.timeout)]);
      // Until the outcome is in Redis, the job must stay BullMQ's to hand on.
      await this.sending;
      if (this.isOver) throw new Error("the outcome may not have been sent");
    } catch (error) {
      if (!this.isOver) {
        this.fail(error);
        throw error;
      }
      // That is no failed attempt, and the next worker need not wait for the lock to run out.
      await job.moveToWait(token);
      await this.keys.renew(this.timeout);
      throw new this.link.bullmq.WaitingError();
    } finally {
      this.job = undefined;
    }
  }

  private async send(report: WorkerReport): Promise<void> {
    const { redis } = this.link;
    const { reports } = this.keys;
    if (this.isOver) return;
    const [entry, unread] = await Promise.all([encodeReport(report), redis.xlen(reports)]);
    if (unread > MAX_UNREAD_REPORTS) {
      while (!this.isLeaving && (await redis.xlen(reports)) > MAX_UNREAD_REPORTS)
        await sleep(POLL_MILLISECONDS);
    }
    await redis.xadd(reports, "NOMKSTREAM", "*", ...entry);
  }

  private get isOver(): boolean {
    return this.isLeaving || this.failure.signal.aborted;
  }

  private fail(error: unknown): void {
    if (!this.isOver) this.failure.abort(error);
  }

  private async leave(): Promise<void> {
    this.isLeaving = true;
    await this.worker.pause(true);
    this.thread.end(new Error("the worker has left"));
    await tidyUp(this.link, this.working);
    await this.worker.close(true);
  }
}
