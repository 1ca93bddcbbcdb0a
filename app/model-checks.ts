// Decides which of the kernel's checks a model gets: one that reads the whole formula, or one that keeps a copy of it
// and follows the changes. A poor choice only costs time and memory.

import type { Task } from "../base/task.js";
import type { CheckedModel, SealedFormula } from "../checker/kernel/index.js";
import { checkModel, IncrementalModelChecker } from "../checker/kernel/index.js";

/** Making the copy takes about as long as these. */
const WHOLE_CHECKS = 4;
/** The copy of a larger formula must also be worth its memory. */
const LARGE_WORDS = 1 << 23;
const WHOLE_CHECKS_IF_LARGE = 32;

export class ModelChecks {
  readonly incremental = new IncrementalModelChecker();
  /** The last model, until the incremental checker has it. */
  private whole: Int32Array | undefined = new Int32Array(0);
  private count = 0;

  /**
   * `changes` has the literals that are true now and were not in the last model, in any order, and may have other true
   * ones. They count even if the task is dropped. The formula must have grown out of that of the call before.
   */
  check(formula: SealedFormula, changes: Int32Array): Task<CheckedModel> {
    if (!this.whole) return this.incremental.check(formula, changes);
    const model = changed(this.whole, inOrder(changes));
    const isEarly = ++this.count <= (formula.length > LARGE_WORDS ? WHOLE_CHECKS_IF_LARGE : WHOLE_CHECKS);
    this.whole = isEarly ? model : undefined;
    return isEarly ? checkModel(formula, model) : this.incremental.check(formula, model);
  }
}

/** In ascending order of variables, and each once. */
function inOrder(literals: Int32Array): Int32Array {
  if (literals.every((literal, at) => at === 0 || Math.abs(literals[at - 1]) < Math.abs(literal)))
    return literals;
  const codes = new Uint32Array(literals.length).map(
    (_, at) => 2 * Math.abs(literals[at]) + Number(literals[at] < 0),
  );
  const distinct = codes.sort().filter((code, at) => at === 0 || code !== codes[at - 1]);
  return new Int32Array(distinct.buffer).map((code) => (code & 1 ? -(code >>> 1) : code >>> 1));
}

/** Both must be in order. */
function changed(model: Int32Array, changes: Int32Array): Int32Array {
  const merged = new Int32Array(model.length + changes.length);
  let size = 0;
  let at = 0;
  for (let next = 0; next < changes.length; next++) {
    const variable = Math.abs(changes[next]);
    for (; at < model.length && Math.abs(model[at]) <= variable; at++)
      if (Math.abs(model[at]) < variable) merged[size++] = model[at];
    merged[size++] = changes[next];
  }
  merged.set(model.subarray(at), size);
  return merged.subarray(0, size + model.length - at);
}
