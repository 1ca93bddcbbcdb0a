// The threads of `optimize --jobs`, as seen from the main one. They look for better models, each from a seed of its own.

import type { Worker } from "node:worker_threads";
import { LimitError } from "../../base/errors.js";
import { spawnThread } from "../../base/node/thread.js";
import type { ModelThreads } from "../../optimize/threaded-models.js";
import type { EncodedProblem } from "../problem.js";
import type { SolveSettings } from "../session.js";
import type { Found, ModelWork } from "./model-worker.js";

const SEEDS = 2 ** 31;

export class ModelWorkers implements ModelThreads {
  private workers: Worker[] | undefined;
  private found: Found | undefined;
  private failure: unknown;

  constructor(
    private readonly count: number,
    private readonly problem: EncodedProblem,
    private readonly settings: SolveSettings,
  ) {}

  tell(model: Int32Array | undefined): void {
    if (!this.workers) this.start();
    if (model) for (const worker of this.workers ?? []) worker.postMessage(model);
  }

  take(): Int32Array | undefined {
    if (this.failure) throw this.failure;
    const { found } = this;
    this.found = undefined;
    return found?.model;
  }

  close(): void {
    for (const worker of this.workers ?? []) void worker.terminate();
  }

  private start(): void {
    const { words, objective, stated } = this.problem;
    const { options, engine } = this.settings;
    const weights = new Float64Array(objective.map(([weight]) => weight));
    const literals = new Int32Array(objective.map(([, literal]) => literal));
    this.workers = [];
    while (this.workers.length < this.count) {
      const seed = (options.seed + this.workers.length + 1) % SEEDS;
      const workerData: ModelWork = {
        words,
        weights,
        literals,
        stated,
        engine,
        options: { ...options, seed },
      };
      const worker = spawnThread("model-worker.js", { workerData });
      this.workers.push(worker);
      worker.on("message", (found: Found) => {
        if (found.cost < (this.found?.cost ?? Infinity)) this.found = found;
      });
      worker.on("error", (error) => {
        this.failure ??= new LimitError(`a thread that looks for models has failed: ${error.message}`);
      });
    }
  }
}
