// Shares the checking of one proof between a kernel on this thread and helpers on others. A proved ledger knows
// whether each batch of steps has been checked. This file is trusted with the rest of what `TeamsAreSound` assumes:
//
// - all kernels take the same clauses, and only then the same batches;
// - none has refused anything;
// - the refutation has no assumptions, and is the last call.

import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import type { Fault, Kernels, Report } from "../kernel.js";
import { Kernel } from "../kernel.js";
import { Ledger } from "../proved/ledger.js";
import { Refusal } from "../refusal.js";
import { Refutation } from "../refutation.js";
import { KernelThread } from "./thread.js";

interface Helper {
  readonly thread: KernelThread;
  /** It has at most so many orders left. */
  backlog: number;
  /** How many batches it has yet to check. */
  unchecked: number;
}

/** A helper gets a batch to check while it has fewer orders than this left. So it is never idle, nor far behind. */
const BUSY_BACKLOG = 6;

export class KernelTeam implements Kernels {
  readonly #formula: SealedFormula;
  readonly #kernel: Kernel;
  #helpers: Helper[];
  /** The memory of the latest batches, oldest first. Only the kernels ever see it. */
  readonly #buffers: Int32Array<SharedArrayBuffer>[] = [];
  readonly #ledger = new Ledger();
  #hasFault = false;
  /** False during a call, so it stays so after an exception, which may leave the kernels with different steps. */
  #isInStep = true;

  constructor(formula: SealedFormula, helpers: number) {
    this.#formula = formula;
    this.#kernel = new Kernel(formula);
    this.#helpers = Array.from({ length: helpers }, () => ({
      thread: new KernelThread(),
      backlog: 0,
      unchecked: 0,
    }));
    for (const { thread } of this.#helpers) thread.grow(formula);
  }

  grow(formula: SealedFormula): void {
    if (formula !== this.#formula) throw new Refusal("a team keeps the formula that it began with");
  }

  reserve(words: number, indices: number): void {
    this.#beginCall();
    for (const { thread } of this.#helpers) thread.reserve(words, indices);
    this.#kernel.reserve(words, indices);
    this.#isInStep = true;
  }

  load(start: number, given: Int32Array, onReport: (report: Report) => void): void {
    if (this.#ledger.batches > 0) throw new Refusal("a team takes no clause after a step");
    this.#beginCall();
    const codes = new Int32Array(given);
    for (const { thread } of this.#helpers) thread.load(start, codes, (report) => this.#noted(report));
    const report = this.#noted(this.#kernel.load(start, codes));
    this.#isInStep = true;
    onReport(report);
  }

  take(given: Int32Array, onReport: (report: Report) => void): void {
    this.#beginCall();
    const batch = this.#ledger.batches;
    if (!this.#ledger.give()) throw new RangeError("Array buffer allocation failed");
    this.#helpers = this.#helpers.filter(isAlive);
    const steps = this.#sharedCopy(given);
    const chosen = this.#helpers.find(({ thread, backlog }) => thread.isStarted && backlog < BUSY_BACKLOG);
    for (const helper of this.#helpers) {
      helper.backlog++;
      if (helper === chosen) this.#assign(helper, batch, steps, onReport);
      else helper.thread.takeShared(steps);
    }
    const report = this.#noted(this.#kernel.take(steps, !chosen), chosen ? undefined : batch);
    this.#isInStep = true;
    if (!chosen) onReport(report);
  }

  *refute(assumptions: Int32Array, claim: Int32Array, constraint?: Int32Array): Task<Refutation | Fault> {
    if (assumptions.length > 0 || constraint) throw new Refusal("a team refutes nothing under assumptions");
    yield* this.finish();
    if (this.#hasFault || !this.#ledger.isComplete()) throw new Refusal("not every step has been accepted");
    this.#beginCall();
    const noCore = new Int32Array(0);
    return this.#kernel.findFault(noCore, claim) ?? new Refutation(this.#formula, noCore);
  }

  /** A helper that has not started may never do so, and has been given nothing to check. */
  *keepUp(): Task<void> {
    for (const { thread } of this.#helpers) if (thread.isStarted) yield* thread.keepUp();
  }

  *finish(): Task<void> {
    for (const { thread, unchecked } of this.#helpers) if (unchecked > 0) yield* thread.finish();
  }

  close(): void {
    for (const { thread } of this.#helpers) thread.close();
  }

  #beginCall(): void {
    if (!this.#isInStep) throw new Error("the team was interrupted or has ended, and takes nothing more");
    this.#isInStep = false;
  }

  #assign(
    helper: Helper,
    batch: number,
    steps: Int32Array<SharedArrayBuffer>,
    onReport: (report: Report) => void,
  ): void {
    helper.unchecked++;
    helper.thread.takeShared(steps, (report) => {
      this.#noted(report, batch);
      helper.unchecked--;
      onReport(report);
    });
  }

  /** The oldest buffer is free once every helper has fewer orders left than there are buffers. */
  #sharedCopy(steps: Int32Array): Int32Array<SharedArrayBuffer> {
    const buffers = this.#buffers;
    const isOldestFree = this.#helpers.every(({ backlog }) => backlog < buffers.length);
    let buffer = isOldestFree ? buffers.shift() : undefined;
    if (!buffer || buffer.length < steps.length)
      buffer = new Int32Array(new SharedArrayBuffer(2 * steps.byteLength));
    buffers.push(buffer);
    buffer.set(steps);
    return buffer.subarray(0, steps.length);
  }

  #noted(report: Report, checkedBatch?: number): Report {
    if (report.fault) this.#hasFault = true;
    else if (checkedBatch !== undefined) this.#ledger.accept(checkedBatch);
    return report;
  }
}

/** Takes in the helper's reports. One that has failed with nothing left to check is not missed, and is let go. */
function isAlive(helper: Helper): boolean {
  try {
    helper.backlog = helper.thread.poll();
    return true;
  } catch (error) {
    if (helper.unchecked > 0) throw error;
    helper.thread.close();
    return false;
  }
}
