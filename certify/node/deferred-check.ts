// Checks a run's steps behind the search. A short run is checked when it ends. A longer one gets a
// second thread for the kernel or, where none can be had, takes turns with it on this one.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { startThread } from "../../base/node/thread.js";
import { runInTurns } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import type { Formula } from "../../proof/formula.js";
import type { Reply } from "./kernel-worker.js";
import type { Batch } from "./step-checker.js";
import { StepChecker } from "./step-checker.js";

/** About twice what a thread takes to start. */
const SHORT_RUN_MILLISECONDS = 80;
/** The search waits when it is this far ahead. */
const MAX_BACKLOG_WORDS = 1 << 22;

export class DeferredCheck {
  private readonly here = new StepChecker();
  private readonly closing = new AbortController();
  private readonly isLongAt = performance.now() + SHORT_RUN_MILLISECONDS;
  private starting: Promise<void> | undefined;
  private worker: Worker | undefined;
  private backlog: Int32Array<ArrayBuffer>[] = [];
  private backlogWords = 0;
  /** The latest batch. Only one is under way at a time, and none follows one that failed. */
  private latest: Promise<boolean> | undefined;
  private isBusy = false;
  /** Why the thread has ended. */
  private failure: unknown;

  constructor(
    private readonly formula: Formula,
    private readonly signal: AbortSignal,
    private readonly workerEntry = "./kernel-worker.js",
  ) {}

  /** The log is lent for the duration of the call. */
  take(log: Int32Array): void {
    if (log.length > 0) this.backlog.push(log.slice());
    this.backlogWords += log.length;
  }

  /** For the pauses of the search. Throws what the kernel has refused so far. */
  async keepUp(): Promise<void> {
    if (performance.now() < this.isLongAt) return;
    this.starting ??= this.startThread();
    if (this.isBusy && this.backlogWords < MAX_BACKLOG_WORDS) return;
    await this.starting;
    await this.latest;
    // A failure is thrown by whoever waits for it next.
    this.send(false).catch(() => {});
  }

  /** Checks what is left, and returns whether the kernel has verified a refutation. */
  async finish(concludes: boolean): Promise<boolean> {
    // A thread that is not up yet is not worth the wait.
    if (!this.worker) this.closing.abort();
    await this.latest;
    return this.send(concludes);
  }

  close(): void {
    this.closing.abort();
    void this.starting?.then(() => this.worker?.terminate());
  }

  private async startThread(): Promise<void> {
    if (availableParallelism() === 1) return;
    this.isBusy = true;
    this.worker = await startThread(this.workerEntry, this.closing.signal).catch(() => undefined);
    this.worker?.on("error", (error) => {
      this.failure ??= error;
    });
    this.isBusy = false;
  }

  private send(concludes: boolean): Promise<boolean> {
    const batch = { formula: this.latest ? undefined : this.formula, logs: this.backlog, concludes };
    this.backlog = [];
    this.backlogWords = 0;
    this.isBusy = true;
    this.latest = this.check(batch).finally(() => {
      this.isBusy = false;
    });
    return this.latest;
  }

  private async check(batch: Batch): Promise<boolean> {
    const { signal, worker } = this;
    if (!worker) return runInTurns(this.here.check(batch), eventLoopTurn, signal);
    if (this.failure) throw this.failure;
    const formula = batch.formula && { ...batch.formula, literals: batch.formula.literals.slice() };
    const moved = [...batch.logs, ...(formula ? [formula.literals] : [])].map(({ buffer }) => buffer);
    worker.postMessage({ ...batch, formula }, moved);
    const [reply]: Reply[] = await once(worker, "message", { signal }).catch((error) => {
      throw signal.aborted ? signal.reason : error;
    });
    if (typeof reply === "boolean") return reply;
    throw new Refusal(reply.reason, reply.step, reply.hint);
  }
}
