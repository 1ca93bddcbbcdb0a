// Feeds the kernel the steps of an LRAT file as its bytes arrive, up to the empty clause.

import { FormatError } from "../proof/errors.js";
import { LratReader } from "../proof/lrat-reader.js";
import type { Numbers } from "../proof/steps.js";
import type { LratKernel, VerifiedRefutation } from "./kernel/lrat.js";
import { Refusal } from "./kernel/refusal.js";

/** `push` and `finish` throw a Refusal, for malformed bytes as for an invalid step. */
export class LratStream {
  /** Once this holds, the rest of the file does not matter. */
  isComplete = false;
  /** Deletions of clauses that were not live. They are harmless, and ignored. */
  absentDeletions = 0;
  private readonly reader: LratReader;

  constructor(
    private readonly kernel: LratKernel,
    encoding: "text" | "binary",
  ) {
    this.reader = new LratReader(encoding, this);
  }

  push(bytes: Uint8Array): void {
    this.read(() => this.reader.push(bytes));
  }

  finish(): VerifiedRefutation {
    this.read(() => this.reader.finish());
    return this.kernel.conclude();
  }

  /** Where in the file the latest step stands. */
  place(): string {
    return this.reader.place();
  }

  add(id: number, literals: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    this.kernel.add(id, literals, hints);
    this.isComplete = literals.length === 0;
  }

  delete(id: number): void {
    if (!this.isComplete && !this.kernel.delete(id)) this.absentDeletions++;
  }

  private read(action: () => void): void {
    try {
      if (!this.isComplete) action();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.isComplete) throw new Refusal(error.message);
    }
  }
}
