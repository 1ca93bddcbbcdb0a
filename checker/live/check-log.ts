// Feeds the kernel the steps of a running engine, from the words that `proof/steps/log.ts` describes.

import { DELETION } from "../../proof/steps/log.js";
import { Origin } from "../../proof/steps/origin.js";
import type { LratKernel } from "../kernel/lrat.js";
import { Refusal } from "../kernel/refusal.js";
import type { History } from "./history.js";

/** A refused step's reason also names the technique that derived it. */
export function checkStepLog(kernel: LratKernel, log: Int32Array, history?: History): void {
  for (let at = 0; at < log.length; ) {
    const origin = log[at];
    const id = log[at + 1];
    if (origin === DELETION) {
      // Harmless to the answer, but outside checkers would refuse the proof file.
      if (!kernel.delete(id)) throw new Refusal(`clause ${id} is deleted, but it is not live`);
      at += 2;
      continue;
    }
    const literals = at + 4;
    const hints = literals + log[at + 2];
    at = hints + log[at + 3];
    try {
      kernel.add(id, log.subarray(literals, hints), log.subarray(hints, at));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`${error.reason} (technique: ${Origin[origin]})`, error.step, error.hint);
    }
    history?.add(log.subarray(literals, at), hints - literals);
  }
}
