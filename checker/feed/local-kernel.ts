// A kernel on this thread. Its reports come at once.

import type { Task } from "../../base/task.js";
import type { Fault, Kernels, Refutation, Report, SealedFormula } from "../kernel/index.js";
import { Kernel } from "../kernel/index.js";

export class LocalKernel implements Kernels {
  private readonly kernel: Kernel;

  constructor(formula: SealedFormula) {
    this.kernel = new Kernel(formula);
  }

  grow(formula: SealedFormula): void {
    this.kernel.grow(formula);
  }

  reserve(words: number, indices: number): void {
    this.kernel.reserve(words, indices);
  }

  load(start: number, codes: Int32Array, onReport: (report: Report) => void): void {
    onReport(this.kernel.load(start, codes));
  }

  loadListed(starts: Int32Array, codes: Int32Array, onReport: (report: Report) => void): void {
    onReport(this.kernel.loadListed(starts, codes));
  }

  take(steps: Int32Array, onReport: (report: Report) => void): void {
    onReport(this.kernel.take(steps));
  }

  // biome-ignore lint/correctness/useYield: it has nothing to wait for.
  *refute(assumptions: Int32Array, claim: Int32Array, constraint?: Int32Array): Task<Refutation | Fault> {
    return this.kernel.refute(assumptions, claim, constraint);
  }
}
