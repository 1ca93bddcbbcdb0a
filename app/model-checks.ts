// Decides how much of a growing formula the kernel reads again for each model. A poor choice only costs time.

import type { Task } from "../base/task.js";
import type { CheckedModel, SealedFormula } from "../checker/kernel/index.js";
import { ModelRechecker } from "../checker/kernel/index.js";

/** Listing the occurrences takes as long as some tens of whole checks, and pays only on a large formula. */
const WHOLE_CHECKS = 8;
const MIN_WORDS = 1 << 14;
const MAX_WORDS = 1 << 23;
/** Picking out a word takes as long as checking this many in a row. */
const COST_OF_PICKING = 16;

export class ModelChecks {
  readonly rechecker = new ModelRechecker();
  private count = 0;

  /** The formula must have grown out of that of the call before. */
  check(formula: SealedFormula, claimed: Int32Array): Task<CheckedModel> {
    const { length } = formula;
    const paysToPick = ++this.count > WHOLE_CHECKS && length > MIN_WORDS && length < MAX_WORDS;
    return this.rechecker.check(formula, claimed, paysToPick ? length / COST_OF_PICKING : 0);
  }
}
