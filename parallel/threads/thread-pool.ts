// The pool of `--jobs`. A thread goes depth first through the cubes that it has split itself, where what
// it has learned is of most use. With none left, it takes the oldest, and so the largest, of another's.

import { Refusal } from "../../checker/kernel/refusal.js";
import type { Job, Pool, PoolListener, Problem } from "../pool.js";
import { WorkerThread } from "./worker-thread.js";

/** The kernel's last fragment is all that a run waits for at its end. */
const PATIENCE_MILLISECONDS = 20;

interface Seat {
  readonly name: string;
  waiting: Job[];
  /** Started by its first job, so that an easy formula costs one thread only. */
  thread?: WorkerThread;
  job?: Job | undefined;
}

export class ThreadPool implements Pool {
  private readonly seats: Seat[];
  /** New jobs follow from the latest report. */
  private reporter: Seat;
  private isClosed = false;

  constructor(
    readonly workers: number,
    private readonly problem: Problem,
    private readonly listener: PoolListener,
  ) {
    this.seats = Array.from({ length: workers }, (_, index) => ({
      name: `thread ${index + 1}`,
      waiting: [],
    }));
    this.reporter = this.seats[0];
  }

  submit(job: Job): void {
    this.reporter.waiting.push(job);
    this.dispatch();
  }

  withdraw(id: number): void {
    for (const seat of this.seats) {
      seat.waiting = seat.waiting.filter((job) => job.id !== id);
      if (seat.job?.id === id) seat.thread?.withdraw();
    }
  }

  /** These workers are qedsat's own, so another would do no better. */
  dismiss(worker: string, refusal: Refusal): never {
    throw new Refusal(`${worker}: ${refusal.message}`);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { thread } of this.seats) thread?.end("closed");
  }

  private dispatch(): void {
    for (const seat of this.seats) {
      if (seat.job || this.isClosed) continue;
      seat.job = seat.waiting.pop() ?? this.steal();
      if (seat.job) this.work(seat, seat.job).catch((error) => this.listener.onFailure(error));
    }
  }

  private steal(): Job | undefined {
    const depth = ({ waiting }: Seat): number => waiting[0]?.cube.length ?? Number.POSITIVE_INFINITY;
    return this.seats.reduce((best, seat) => (depth(seat) < depth(best) ? seat : best)).waiting.shift();
  }

  private async work(seat: Seat, job: Job): Promise<void> {
    const briefing = { name: seat.name, problem: this.problem, patience: PATIENCE_MILLISECONDS };
    seat.thread ??= new WorkerThread(briefing, async (report) => {
      this.reporter = seat;
      this.listener.onReport(report);
    });
    await seat.thread.work(job);
    seat.job = undefined;
    this.dispatch();
  }
}
