// Takes better models from other threads. Those are not believed: the kernel checks each model on this thread.

import type { Task } from "../base/task.js";
import type { Optimum, SealedFormula } from "../checker/kernel/index.js";
import { checkModel } from "../checker/kernel/index.js";
import type { ModelSource } from "./improve.js";
import type { Series } from "./series.js";

/** About what a thread takes to start. A problem that is done by then needs none. */
const SHORT_RUN_TICKS = 2e6;

export interface ModelThreads {
  /** Tells them of the best model, or that there is none yet. The first call starts them. */
  tell(model: Int32Array | undefined): void;
  /** The cheapest model that has come since the last call. Throws if a thread has failed. */
  take(): Int32Array | undefined;
}

export class ThreadedModels implements ModelSource {
  /** The formula before any counter was added. */
  private readonly question: SealedFormula;
  /** The cost of the best model, as the threads last heard of it. */
  private toldCost: number | undefined;

  constructor(
    private readonly series: Series,
    private readonly optimum: Optimum,
    private readonly threads: ModelThreads,
    private readonly onBetter: () => void,
  ) {
    this.question = optimum.formula.assuming(Int32Array.from(optimum.assumptions));
  }

  *takeTurn(isStuck: boolean): Task<void> {
    const { optimum, threads } = this;
    if (this.toldCost === undefined && !isStuck && this.series.ticks < SHORT_RUN_TICKS) return;
    const model = threads.take();
    if (model && optimum.offer(yield* checkModel(this.question, model))) this.onBetter();
    const cost = optimum.lowerBounds[0] + optimum.gap;
    if (cost !== this.toldCost) threads.tell(optimum.best?.model);
    this.toldCost = cost;
  }
}
