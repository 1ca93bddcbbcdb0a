// The pool of `--jobs`. A thread goes depth first through the cubes that it has split itself, where what
// it has learned is of most use. With none left, it takes the oldest, and so the largest, of another's.

import { Refusal } from "../../checker/kernel/index.js";
import type { Job, Pool, PoolListener, Problem } from "../pool.js";
import { WorkerThread } from "./worker-thread.js";

/** Frequent reports keep the kernel close behind the search, so that little is left to check at the end. */
const REPORT_MILLISECONDS = 20;

interface Slot {
  readonly name: string;
  waiting: Job[];
  /** Started by its first job, so that an easy formula costs one thread only. */
  thread?: WorkerThread;
  job?: Job | undefined;
}

export class ThreadPool implements Pool {
  private readonly slots: Slot[];
  /** The slot that reported last. New jobs come from its split, so they join its list. */
  private reporter: Slot;
  private isClosed = false;

  constructor(
    readonly workers: number,
    private readonly problem: Problem,
    private readonly listener: PoolListener,
  ) {
    this.slots = Array.from({ length: workers }, (_, index) => ({
      name: `thread ${index + 1}`,
      waiting: [],
    }));
    this.reporter = this.slots[0];
  }

  submit(job: Job): void {
    this.reporter.waiting.push(job);
    this.dispatch();
  }

  withdraw(id: number): void {
    for (const slot of this.slots) {
      slot.waiting = slot.waiting.filter((job) => job.id !== id);
      if (slot.job?.id === id) slot.thread?.withdraw();
    }
  }

  /** These workers are qedsat's own, so another would do no better. */
  dismiss(worker: string, refusal: Refusal): never {
    throw new Refusal(`${worker}: ${refusal.message}`);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { thread } of this.slots) thread?.end("closed");
  }

  private dispatch(): void {
    for (const slot of this.slots) {
      if (slot.job || this.isClosed) continue;
      slot.job = slot.waiting.pop() ?? this.steal();
      if (slot.job) this.work(slot, slot.job).catch((error) => this.listener.onFailure(error));
    }
  }

  private steal(): Job | undefined {
    const depth = ({ waiting }: Slot): number => waiting[0]?.cube.length ?? Number.POSITIVE_INFINITY;
    return this.slots.reduce((best, slot) => (depth(slot) < depth(best) ? slot : best)).waiting.shift();
  }

  private async work(slot: Slot, job: Job): Promise<void> {
    const start = { name: slot.name, problem: this.problem, reportInterval: REPORT_MILLISECONDS };
    slot.thread ??= new WorkerThread(start, async (report) => {
      this.reporter = slot;
      this.listener.onReport(report);
    });
    await slot.thread.work(job);
    slot.job = undefined;
    this.dispatch();
  }
}
