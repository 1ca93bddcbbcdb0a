// A worker's engine on a thread of its own, as seen from outside. Both kinds of pool are made of these.

import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { LimitError } from "../../base/errors.js";
import { spawnThread } from "../../base/node/thread.js";
import { Refusal } from "../../checker/kernel/index.js";
import type { Job, WorkerReport } from "../pool.js";
import type { Order, Reply, StartMessage } from "./cube-worker.js";

/** Settles once the thread has posted "ready". */
async function startThread(signal: AbortSignal): Promise<Worker> {
  const worker = spawnThread("cube-worker.js");
  try {
    await once(worker, "message", { signal });
    return worker;
  } catch (error) {
    void worker.terminate();
    throw error;
  }
}

export class WorkerThread {
  private readonly thread: Promise<Worker>;
  /** Its reason is why the thread can do no more. */
  private readonly ended = new AbortController();
  private current: { resolve(): void; reject(error: unknown): void } | undefined;

  constructor(
    start: StartMessage,
    /** The search is held back while too many of these have yet to settle. They must not fail. */
    private readonly deliver: (report: WorkerReport) => Promise<void>,
  ) {
    this.thread = startThread(this.ended.signal);
    this.thread.then(
      (thread) => {
        thread.on("message", (reply: Reply) => this.receive(reply));
        thread.on("error", (error) => this.end(error));
        thread.postMessage(start);
      },
      (error) => this.end(new LimitError(`cannot start a worker thread: ${error.message}`)),
    );
  }

  /** Settles after the job's last report. One job must settle before the next is given. */
  work(job: Job): Promise<void> {
    return new Promise((resolve, reject) => {
      this.ended.signal.throwIfAborted();
      this.current = { resolve, reject };
      this.order(job);
    });
  }

  withdraw(): void {
    this.order("withdraw");
  }

  share(records: Int32Array): void {
    this.order(records);
  }

  /** The job under way fails with this reason. */
  end(reason: unknown): void {
    this.ended.abort(reason);
    this.current?.reject(reason);
    this.whenStarted((thread) => void thread.terminate());
  }

  private order(order: Order): void {
    this.whenStarted((thread) => thread.postMessage(order));
  }

  private whenStarted(action: (thread: Worker) => void): void {
    this.thread.then(action, () => {});
  }

  private receive(reply: Reply): void {
    if (this.ended.signal.aborted) return;
    if (reply === "idle") this.current?.resolve();
    else if ("limit" in reply) this.end(new LimitError(reply.limit));
    else if ("refusal" in reply) this.end(new Refusal(reply.refusal));
    else void this.deliver(reply).then(() => this.order("delivered"));
  }
}
