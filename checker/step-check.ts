// What the checks of DRAT and LRAT share: bytes go in, and a fault in them counts only before the refutation.

import { FormatError } from "../proof/errors.js";
import type { StepReader } from "../proof/step-reader.js";
import { ProofRefusal } from "./refusals.js";

/** `push` and `finish` throw a ProofRefusal, for malformed bytes as for an invalid step. */
export abstract class StepCheck {
  /** Once this holds, the rest of the file does not matter. */
  isComplete = false;
  /** Deletions of clauses that were not live. They are harmless, and ignored. */
  absentDeletions = 0;
  /** Deletions of units and reasons, which operational DRAT ignores. */
  ignoredDeletions = 0;
  /** Whether the steps so far are all that the refutation needs. */
  abstract readonly isRefuted: boolean;
  protected abstract readonly reader: StepReader;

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

  protected read(action: () => void): void {
    try {
      if (!this.isComplete) action();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      if (!this.isRefuted && !this.isComplete) throw ProofRefusal.at(this.place(), error);
      this.isComplete = true;
    }
  }
}
