// Feeds the kernel the steps of a running engine.

import type { LogSink } from "../../proof/steps/log-reader.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import { Origin } from "../../proof/steps/origin.js";
import type { LratKernel } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";

/** A class, since V8 would compile the reader again for each new pair of closures. */
class KernelSink implements LogSink {
  constructor(private readonly kernel: LratKernel) {}

  add(id: number, literals: Int32Array, hints: Int32Array, origin: number): void {
    try {
      this.kernel.add(id, literals, hints);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(withTechnique(error, origin), id, error.hint) : error;
    }
  }

  /** Deleting a dead clause is harmless to the answer, but outside checkers would refuse the proof file. */
  delete(id: number): void {
    if (!this.kernel.delete(id)) throw new Refusal(`clause ${id} is deleted, but it is not live`);
  }
}

export function checkStepLog(kernel: LratKernel, log: Int32Array): void {
  const end = readStepLog(log, new KernelSink(kernel));
  if (end < log.length) throw new Refusal("the engine's log ends inside a step");
}

/** The reason for refusing a step, with the technique that derived it. */
export const withTechnique = ({ reason }: Refusal, origin: number): string =>
  `${reason} (technique: ${Origin[origin] ?? "unknown"})`;
