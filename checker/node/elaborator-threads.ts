// The threads that help to elaborate a DRAT proof. Nothing that they do is trusted.

import type { Helpers, HelperTask } from "../file/shared/helpers.js";
import type { RankedSteps } from "../file/shared/pass.js";
import { OrderThread } from "../kernel/node/order-thread.js";

export interface ElaboratorOrder {
  readonly task: HelperTask;
  readonly thread: number;
}

export class ElaboratorThreads implements Helpers {
  private readonly threads: OrderThread<ElaboratorOrder, RankedSteps>[];
  private onSteps: ((thread: number, steps: RankedSteps) => void) | undefined;
  /** Taken on after polling, so that the listener's own errors are not mistaken for a thread's. */
  private readonly replies: [number, RankedSteps][] = [];

  /** They start now, so as to be ready once the proof has been read. */
  constructor(readonly count: number) {
    this.threads = Array.from(
      { length: count },
      (_, index) => new OrderThread("elaborator-worker.js", (steps) => this.replies.push([index + 1, steps])),
    );
  }

  start(task: HelperTask, onSteps: (thread: number, steps: RankedSteps) => void): void {
    this.onSteps = onSteps;
    for (const [index, thread] of this.threads.entries()) thread.send({ task, thread: index + 1 });
  }

  poll(waits: boolean): boolean {
    try {
      for (const thread of this.threads) {
        if (waits) thread.finish().next();
        else thread.poll();
      }
    } catch {
      return false;
    }
    for (const [thread, steps] of this.replies.splice(0)) this.onSteps?.(thread, steps);
    return true;
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }
}
