// The kernel for one formula, fed with batches of step logs. It is the same on either thread.

import type { Task } from "../../base/task.js";
import { LratKernel } from "../../checker/kernel/lrat.js";
import { checkStepLog } from "../../checker/live/check-log.js";
import type { Formula } from "../../proof/formula.js";

export interface Batch {
  /** With the first batch only. */
  readonly formula: Formula | undefined;
  readonly logs: readonly Int32Array<ArrayBuffer>[];
  /** Whether the steps up to here must refute the formula. */
  readonly concludes: boolean;
}

export class StepChecker {
  private kernel: LratKernel | undefined;

  /** Returns whether the kernel has verified a refutation, or throws its Refusal. */
  *check({ formula, logs, concludes }: Batch): Task<boolean> {
    if (formula) this.kernel = yield* LratKernel.load(formula);
    if (!this.kernel) throw new Error("steps came before their formula");
    for (const log of logs) {
      checkStepLog(this.kernel, log);
      yield;
    }
    return concludes && this.kernel.conclude() !== undefined;
  }
}
