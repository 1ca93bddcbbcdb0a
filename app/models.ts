// Finds the models for the kernel's `ModelList`, which blocks each of them and says when the list is complete.

import type { Task } from "../base/task.js";
import type { Listed, SealedFormula } from "../checker/kernel/index.js";
import { ModelList } from "../checker/kernel/index.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import type { RunStatistics } from "../solver/run/statistics.js";
import { statisticsOf } from "../solver/run/statistics.js";
import { CheckedRun } from "./checked-run.js";

export type { Listed };

/** After a stop or an error it must only be closed. */
export class ModelLister {
  /** At the end: whether the kernel has given evidence that there is no other model. */
  certified = false;
  private readonly list: ModelList;
  private checked: CheckedRun | undefined;

  /** `over` has distinct variables. Each model holds the formula's assumptions. */
  constructor(
    formula: SealedFormula,
    private readonly over: Int32Array,
    private readonly settings: SolveSettings,
    private readonly call: CallSettings,
  ) {
    this.list = new ModelList(formula, over);
  }

  get count(): number {
    return this.list.count;
  }

  statistics(): RunStatistics {
    return statisticsOf(this.checked?.run.engine);
  }

  /** The next model, or why there is none. */
  *next(): Task<Listed | "end" | "conflict limit"> {
    yield;
    const { settings, list } = this;
    const { formula } = list;
    const { conflictLimit } = this.call;
    const call = {
      ...this.call,
      conflictLimit: conflictLimit && Math.max(0, conflictLimit - this.statistics().conflicts),
    };
    const isFirst = !this.checked;
    // Added variables would have to be decided again for each model, which doubles the work on a puzzle.
    const options = { ...settings.options, factor: false };
    this.checked ??= yield* CheckedRun.start(formula, {
      ...settings,
      options,
      isIncremental: true,
      keepsHistory: false,
    });
    const { run } = this.checked;
    if (isFirst) yield* run.freeze(formula, this.over);
    const claim = yield* isFirst ? run.solve(formula, call) : run.solveBlocked(formula, call);
    if (claim.status === "conflict limit") return claim.status;
    yield* this.checked.certify(claim.status === "sat" ? list.base : formula, claim);
    if (claim.status === "sat") return list.add(this.checked.evidence);
    this.certified = list.complete(this.checked.evidence).certified;
    return "end";
  }

  close(): void {
    this.checked?.close();
  }
}
