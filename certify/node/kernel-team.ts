// Shares the checking of one proof among a kernel on this thread and kernels on others. It is trusted with what
// the theorem `teams_sound` assumes: all kernels take the same clauses, and then the same steps; one of them checks
// each step; and none has refused anything.

import type { Task } from "../../base/task.js";
import type { Kernels } from "../../checker/feed/batch-checker.js";
import type { Fault, Refutation, Report, SealedFormula } from "../../checker/kernel/index.js";
import { Kernel, Refusal, relayRefutation } from "../../checker/kernel/index.js";
import { OrderThread } from "./order-thread.js";

export type TeamOrder =
  | { readonly kind: "formula"; readonly words: Int32Array<ArrayBuffer> }
  | { readonly kind: "reserve"; readonly words: number; readonly indices: number }
  | { readonly kind: "load"; readonly start: number; readonly codes: Int32Array }
  | { readonly kind: "take"; readonly steps: Int32Array; readonly checks: boolean };

interface Helper {
  readonly thread: OrderThread<TeamOrder, Report>;
  /** One for each batch that it has yet to check. */
  readonly listeners: ((report: Report) => void)[];
  /** It has yet to take at most so many batches. */
  backlog: number;
}

/** A helper gets a batch to check while it has fewer orders than this left. So it is never idle, nor far behind. */
const BUSY_BACKLOG = 6;
const MAX_BACKLOG = 64;

export class KernelTeam implements Kernels {
  readonly #formula: SealedFormula;
  readonly #kernel: Kernel;
  #helpers: Helper[] = [];
  /** The memory of the latest batches, oldest first. Only the kernels ever see it. */
  readonly #buffers: Int32Array[] = [];
  #hasSteps = false;
  #hasFault = false;

  constructor(formula: SealedFormula, helpers: number, entry: string) {
    this.#formula = formula;
    this.#kernel = new Kernel(formula);
    while (this.#helpers.length < helpers) {
      const listeners: Helper["listeners"] = [];
      const thread = new OrderThread<TeamOrder, Report>(entry, (report) =>
        this.#hear(report, listeners.shift()),
      );
      this.#helpers.push({ thread, listeners, backlog: 0 });
    }
    this.#tellAll({ kind: "formula", words: formula.words() });
  }

  reserve(words: number, indices: number): void {
    this.#tellAll({ kind: "reserve", words, indices });
    this.#kernel.reserve(words, indices);
  }

  load(start: number, given: Int32Array): Fault | undefined {
    if (this.#hasSteps) throw new Refusal("a team takes no clause after a step");
    const codes = new Int32Array(given);
    this.#tellAll({ kind: "load", start, codes });
    const fault = this.#kernel.load(start, codes);
    this.#hasFault ||= fault !== undefined;
    return fault;
  }

  share(given: Int32Array, onReport: (report: Report) => void): void {
    this.#hasSteps = true;
    this.#helpers = this.#helpers.filter(poll);
    const steps = this.#sharedCopy(given);
    const chosen = this.#helpers.find(({ thread, backlog }) => thread.isStarted && backlog < BUSY_BACKLOG);
    chosen?.listeners.push(onReport);
    for (const helper of this.#helpers) {
      helper.thread.send({ kind: "take", steps, checks: helper === chosen });
      helper.backlog++;
    }
    this.#hear(this.#kernel.take(steps, !chosen), chosen ? undefined : onReport);
  }

  *keepUp(): Task<void> {
    for (const { thread } of this.#helpers) if (thread.isStarted) yield* thread.finish(MAX_BACKLOG);
  }

  *finish(): Task<void> {
    for (const { thread, listeners } of this.#helpers) if (listeners.length > 0) yield* thread.finish();
  }

  conclude(slot: number): Refutation | Fault {
    if (this.#hasFault || this.#helpers.some(({ listeners }) => listeners.length > 0))
      throw new Refusal("not every step has been accepted");
    const noAssumptions = new Int32Array(0);
    return (
      this.#kernel.findFault(noAssumptions, Int32Array.of(slot)) ??
      relayRefutation(this.#formula, noAssumptions)
    );
  }

  close(): void {
    for (const { thread } of this.#helpers) thread.close();
  }

  /** The oldest buffer is free once every helper has fewer orders left than there are buffers. */
  #sharedCopy(steps: Int32Array): Int32Array {
    const buffers = this.#buffers;
    let buffer = this.#helpers.every(({ backlog }) => backlog < buffers.length) ? buffers.shift() : undefined;
    if (!buffer || buffer.length < steps.length)
      buffer = new Int32Array(new SharedArrayBuffer(2 * steps.byteLength));
    buffers.push(buffer);
    buffer.set(steps);
    return buffer.subarray(0, steps.length);
  }

  #hear(report: Report, listener: ((report: Report) => void) | undefined): void {
    this.#hasFault ||= report.fault !== undefined;
    listener?.(report);
  }

  #tellAll(order: TeamOrder): void {
    for (const { thread } of this.#helpers) thread.send(order);
  }
}

/** Returns whether the helper is still of use. One that fails with nothing left to check is not missed. */
function poll(helper: Helper): boolean {
  try {
    helper.backlog = helper.thread.poll();
    return true;
  } catch (error) {
    if (helper.listeners.length > 0) throw error;
    helper.thread.close();
    return false;
  }
}
