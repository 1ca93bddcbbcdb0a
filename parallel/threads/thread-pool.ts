// The pool of `--jobs`. A thread goes depth first through the cubes that it has split itself, where what
// it has learned is of most use. With none left, it takes the oldest, and so the largest, of another's.
// A job on the whole formula goes before all cubes.

import { Refusal } from "../../checker/kernel/index.js";
import type { Options } from "../../solver/options.js";
import type { Job, Pool, PoolListener, Problem } from "../pool.js";
import { WorkerThread } from "./worker-thread.js";

/** Frequent reports keep the kernel close behind the search, so that little is left to check at the end. */
const REPORT_MILLISECONDS = 20;
const MAX_OPTION = 2 ** 31 - 1;

/** The first thread makes the search that a single run would. The others differ, so that they learn other clauses. */
function optionsOfThread(options: Options, index: number): Options {
  const scaled = (value: number, ...factors: number[]): number =>
    Math.min(MAX_OPTION, Math.ceil(value * factors[index % factors.length]));
  return {
    ...options,
    seed: (options.seed + index) % (MAX_OPTION + 1),
    modeInterval: scaled(options.modeInterval, 1, 3, 0.5),
    rephaseInterval: scaled(options.rephaseInterval, 1, 0.5, 2, 4),
  };
}

interface Slot {
  readonly name: string;
  waiting: Job[];
  /** Started by its first job, so that an easy formula costs one thread only. */
  thread?: WorkerThread;
  job?: Job | undefined;
}

export class ThreadPool implements Pool {
  private readonly slots: Slot[];
  private hedges: Job[] = [];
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
    (job.cube.length === 0 && job.budget === undefined ? this.hedges : this.reporter.waiting).push(job);
    this.dispatch();
  }

  share(worker: string, records: Int32Array): void {
    this.slots.find(({ name }) => name === worker)?.thread?.share(records);
  }

  withdraw(id: number): void {
    this.hedges = this.hedges.filter((job) => job.id !== id);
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
      slot.job = this.hedges.shift() ?? slot.waiting.pop() ?? this.steal();
      if (slot.job) this.work(slot, slot.job).catch((error) => this.listener.onFailure(error));
    }
  }

  private steal(): Job | undefined {
    const depth = ({ waiting }: Slot): number => waiting[0]?.cube.length ?? Number.POSITIVE_INFINITY;
    return this.slots.reduce((best, slot) => (depth(slot) < depth(best) ? slot : best)).waiting.shift();
  }

  private startThread(slot: Slot): WorkerThread {
    const problem = {
      ...this.problem,
      options: optionsOfThread(this.problem.options, this.slots.indexOf(slot)),
    };
    const start = {
      name: slot.name,
      problem,
      reportInterval: REPORT_MILLISECONDS,
      exportsClauses: this.workers > 1,
    };
    return new WorkerThread(start, (report) => {
      this.reporter = slot;
      this.listener.onReport(report);
      return this.listener.ready();
    });
  }

  private async work(slot: Slot, job: Job): Promise<void> {
    slot.thread ??= this.startThread(slot);
    await slot.thread.work(job);
    slot.job = undefined;
    this.dispatch();
  }
}
