// The batches of steps that a team has been given, and which of them one of its kernels has checked and accepted.

import { grown } from "./grown.js";

const MAX_BATCHES = 0x3ffffff0;

export class Ledger {
  /** The next batch gets this number. */
  batches = 0;
  /** By batch: 1 once it is accepted. */
  #marks = new Int32Array(0);

  /** Returns whether there was room. */
  give(): boolean {
    if (this.batches >= MAX_BATCHES) return false;
    if (this.batches >= this.#marks.length) this.#marks = grown(this.#marks, 2 * this.batches + 1);
    this.batches++;
    return true;
  }

  accept(batch: number): void {
    if (batch >= 0 && batch < this.batches) this.#marks[batch] = 1;
  }

  isComplete(): boolean {
    const batches = this.batches;
    for (let batch = 0; batch < batches; batch++) if (this.#marks[batch] === 0) return false;
    return true;
  }
}
