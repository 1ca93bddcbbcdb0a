// Merges the steps that several threads have made into one proof, latest first.

import type { StepBuffer } from "../../trim/step-buffer.js";
import type { RankedSteps } from "./pass.js";
import { FINISHED } from "./pass.js";

class Queue {
  private readonly waiting: RankedSteps[] = [];
  /** Into the runs of the first that waits. */
  private at = 0;
  private nextRank = Number.POSITIVE_INFINITY;

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  /** That of the next run, or the highest that it can have. */
  get rank(): number {
    return this.isEmpty ? this.nextRank : this.waiting[0].runs[this.at];
  }

  push(steps: RankedSteps): void {
    if (steps.runs.length > 0) this.waiting.push(steps);
    this.nextRank = steps.nextRank;
  }

  /** Takes the next runs of at least that rank, as far as they lie together. */
  take(lowestRank: number): Int32Array {
    const { words, runs } = this.waiting[0];
    const start = this.at === 0 ? 0 : runs[this.at - 1];
    while (this.at < runs.length && runs[this.at] >= lowestRank) this.at += 2;
    const end = runs[this.at - 1];
    if (this.at === runs.length) {
      this.waiting.shift();
      this.at = 0;
    }
    return words.subarray(start, end);
  }
}

export class StepMerger {
  private readonly queues: Queue[];

  /** There are at least two threads. */
  constructor(
    private readonly buffer: StepBuffer,
    threads: number,
  ) {
    this.queues = Array.from({ length: threads }, () => new Queue());
  }

  get isFinished(): boolean {
    return this.queues.every(({ rank }) => rank === FINISHED);
  }

  /** Writes all runs that no thread can still precede. */
  add(thread: number, steps: RankedSteps): void {
    this.queues[thread].push(steps);
    for (;;) {
      let [first, secondRank] = [this.queues[0], FINISHED];
      for (const queue of this.queues) if (queue.rank > first.rank) first = queue;
      for (const queue of this.queues) if (queue !== first) secondRank = Math.max(secondRank, queue.rank);
      if (first.isEmpty) return;
      this.buffer.pushAll(first.take(secondRank));
    }
  }
}
