// The link to a kernel on another thread. It is trusted, since it vouches for evidence that cannot cross threads.
//
// Invariant: the shared counter is the number of orders that the thread has carried out, in sequence and without
// a fault. Waiting polls it, so this works with or without an event loop.

import type { MessagePort, Worker } from "node:worker_threads";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { spawnThread } from "../../base/node/thread.js";
import type { Task } from "../../base/task.js";
import type { Refutation, SealedFormula } from "../../checker/kernel/index.js";
import { Refusal, relayRefutation } from "../../checker/kernel/index.js";
import type { Certifier } from "../certifier.js";

export type Order =
  | { readonly kind: "extend" | "refute"; readonly words: Int32Array<ArrayBuffer>; readonly id: number }
  | { readonly kind: "check"; readonly words: Int32Array<ArrayBuffer> };

/** A Refusal loses its class between threads, so its fields travel. */
export type Failure = Error | Pick<Refusal, "reason" | "step" | "hint">;

export interface Channels {
  readonly done: Int32Array;
  readonly failures: MessagePort;
}

const NOT_STARTED = -1;
const WAIT_MILLISECONDS = 2;

/** A solver needs no closing, so its thread must end when nothing refers to it. */
const abandoned = new FinalizationRegistry<Worker>((worker) => void worker.terminate());

export class KernelThread implements Certifier {
  readonly #worker: Worker;
  readonly #done = new Int32Array(new SharedArrayBuffer(4)).fill(NOT_STARTED);
  readonly #failures: MessagePort;
  readonly #exit: { error?: unknown } = {};
  #sent = 0;
  #formula: SealedFormula | undefined;

  constructor(entry: string) {
    const { port1, port2 } = new MessageChannel();
    const workerData: Channels = { done: this.#done, failures: port2 };
    // The listener must not refer to `this`, which the worker would then keep alive.
    const exit = this.#exit;
    this.#worker = spawnThread(entry, { workerData, transferList: [port2] });
    this.#worker.on("error", (error) => (exit.error ??= error)).unref();
    this.#failures = port1;
    abandoned.register(this, this.#worker);
  }

  get isStarted(): boolean {
    return Atomics.load(this.#done, 0) !== NOT_STARTED;
  }

  // biome-ignore lint/correctness/useYield: the thread does the loading.
  *extend(formula: SealedFormula, firstId: number): Task<void> {
    if (this.#formula && !formula.beginsWith(this.#formula))
      throw new Refusal("the formula has not grown out of the last one");
    const from = this.#formula?.length;
    this.#formula = formula;
    if (from !== formula.length) this.#send({ kind: "extend", words: formula.words(from), id: firstId });
  }

  take(log: Int32Array): void {
    if (log.length > 0) this.#send({ kind: "check", words: log.slice() });
  }

  /** Waits until at most so many orders are left. */
  *finish(backlog = 0): Task<void> {
    for (;;) {
      const failure: Failure | undefined = receiveMessageOnPort(this.#failures)?.message;
      if (failure)
        this.#exit.error =
          "reason" in failure ? new Refusal(failure.reason, failure.step, failure.hint) : failure;
      if (this.#exit.error) throw this.#exit.error;
      const done = Atomics.load(this.#done, 0);
      if (this.#sent - done <= backlog) return;
      Atomics.wait(this.#done, 0, done, WAIT_MILLISECONDS);
      yield;
    }
  }

  *refute(core: Int32Array, id: number): Task<Refutation> {
    if (!this.#formula) throw new Refusal("there is no formula to refute");
    const evidence = relayRefutation(this.#formula, core);
    this.#send({ kind: "refute", words: core.slice(), id });
    yield* this.finish();
    return evidence;
  }

  close(): void {
    void this.#worker.terminate();
  }

  #send(order: Order): void {
    this.#sent++;
    this.#worker.postMessage(order, [order.words.buffer]);
  }
}
