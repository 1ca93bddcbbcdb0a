// Work that interrupts the search: simplification, local search. It is done in passes, one after
// the other, and each pass in steps that are short enough to pause between.

import { ASSERTING, collectSoon, invariant } from "../../wasm/target.js";
import type { Statistics } from "../statistics.js";

/** A step that works through items of varying cost starts no further item after this many ticks. */
export const TICKS_PER_STEP: f64 = 4096;

export interface Pass {
  /** Called at the root level, fully propagated. Returns whether there is work to do. */
  begin(): boolean;
  /** Returns whether there is more. The last step must end at the root level. */
  step(): boolean;
}

export class Agenda {
  private readonly passes: Pass[] = [];
  private next: i32 = 0;
  private hasBegun: boolean = false;

  constructor(private readonly statistics: Statistics) {}

  add(pass: Pass): void {
    this.passes.push(pass);
  }

  /** Drops the passes that have not begun. */
  cancel(): void {
    if (ASSERTING) invariant(this.hasBegun, "only a running pass cancels the others");
    this.passes.length = this.next + 1;
  }

  isRunning(): boolean {
    return this.passes.length > 0;
  }

  step(): void {
    if (ASSERTING)
      invariant(this.next < this.passes.length, "a step is taken only while a pass is scheduled");
    const pass = this.passes[this.next];
    const ticks = this.statistics.ticks++;
    const hadBegun = this.hasBegun;
    this.hasBegun = hadBegun ? pass.step() : pass.begin();
    // The next pass can use the memory that this one has dropped.
    if (hadBegun && !this.hasBegun) collectSoon();
    this.statistics.simplificationTicks += this.statistics.ticks - ticks;
    if (this.hasBegun || ++this.next < this.passes.length) return;
    this.passes.length = 0;
    this.next = 0;
  }
}
