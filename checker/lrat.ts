// Feeds the kernel the steps of an LRAT file as its bytes arrive, up to the empty clause.

import { FormatError } from "../proof/errors.js";
import { StepReader } from "../proof/step-reader.js";
import type { Encoding, LratSink, Numbers } from "../proof/steps.js";
import type { LratKernel } from "./kernel/lrat.js";
import { Refusal } from "./kernel/refusal.js";
import { ProofRefusal } from "./refusals.js";

/** `push` and `finish` throw a ProofRefusal, for malformed bytes as for an invalid step. */
export class LratCheck implements LratSink {
  /** Once this holds, the rest of the file does not matter. */
  isComplete = false;
  /** Deletions of clauses that were not live. They are harmless, and ignored. */
  absentDeletions = 0;
  private readonly reader: StepReader;

  /** `recorder` hears of each step that the kernel has taken. */
  constructor(
    private readonly kernel: LratKernel,
    encoding: Encoding,
    private readonly rupOnly: boolean,
    private readonly recorder?: LratSink,
  ) {
    this.reader = StepReader.lrat(encoding, this);
  }

  push(bytes: Uint8Array): void {
    this.read(() => this.reader.push(bytes));
  }

  finish(): void {
    this.read(() => this.reader.finish());
  }

  /** Where in the file the latest step stands. */
  place(): number {
    return this.reader.place();
  }

  add(id: number, literals: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    try {
      this.kernel.add(id, literals, hints);
      if (this.rupOnly && this.kernel.ratLemmas > 0)
        throw new Refusal("it is RAT, but only RUP is allowed", id);
    } catch (error) {
      throw error instanceof Refusal ? ProofRefusal.at(this.place(), error, literals) : error;
    }
    this.recorder?.add(id, literals, hints);
    this.isComplete = literals.length === 0;
  }

  delete(id: number): void {
    if (this.isComplete) return;
    if (this.kernel.delete(id)) this.recorder?.delete(id);
    else this.absentDeletions++;
  }

  private read(action: () => void): void {
    try {
      if (!this.isComplete) action();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.isComplete) throw ProofRefusal.at(this.place(), error);
    }
  }
}
