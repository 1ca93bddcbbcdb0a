// The link to a thread that carries out orders in sequence, and that thread's end of it. It is trusted, since it
// vouches for evidence that cannot cross threads.
//
// Invariant: the shared counter is the number of orders that the thread has carried out, without an exception.
// The replies to each have been posted before it counts. Waiting polls, and needs the event loop only to
// learn that the thread has died.

import type { MessagePort, Worker } from "node:worker_threads";
import { MessageChannel, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { spawnThread } from "../../../base/node/thread.js";
import type { Task } from "../../../base/task.js";

type Message<Reply> = { reply: Reply } | { error: unknown };

interface Channels {
  readonly done: Int32Array;
  readonly messages: MessagePort;
}

const NOT_STARTED = -1;
const WAIT_MILLISECONDS = 2;

/** A solver needs no closing, so its thread must end when nothing refers to it. */
const abandoned = new FinalizationRegistry<Worker>((worker) => void worker.terminate());

export class OrderThread<Order, Reply = never> {
  readonly #worker: Worker;
  readonly #done = new Int32Array(new SharedArrayBuffer(4)).fill(NOT_STARTED);
  readonly #messages: MessagePort;
  readonly #onReply: ((reply: Reply) => void) | undefined;
  readonly #exit: { error?: unknown } = {};
  #sent = 0;

  constructor(entry: string, onReply?: (reply: Reply) => void) {
    const { port1, port2 } = new MessageChannel();
    const workerData: Channels = { done: this.#done, messages: port2 };
    // The listener must not refer to `this`, which the worker would then keep alive.
    const exit = this.#exit;
    this.#worker = spawnThread(entry, { workerData, transferList: [port2] });
    this.#worker.on("error", (error) => (exit.error ??= error)).unref();
    this.#messages = port1;
    this.#onReply = onReply;
    abandoned.register(this, this.#worker);
  }

  get isStarted(): boolean {
    return Atomics.load(this.#done, 0) !== NOT_STARTED;
  }

  send(order: Order, transfer: ArrayBuffer[] = []): void {
    this.#sent++;
    this.#worker.postMessage(order, transfer);
  }

  /** Hands on the replies so far, or throws what the thread threw. Returns how many orders are left. */
  poll(): number {
    const done = Math.max(Atomics.load(this.#done, 0), 0);
    for (let next = receiveMessageOnPort(this.#messages); next; next = receiveMessageOnPort(this.#messages)) {
      const message: Message<Reply> = next.message;
      if ("reply" in message) this.#onReply?.(message.reply);
      else this.#exit.error = message.error;
    }
    if (this.#exit.error) throw this.#exit.error;
    return this.#sent - done;
  }

  /** Waits until at most so many orders are left. */
  *finish(backlog = 0): Task<void> {
    for (let left = this.poll(); left > backlog; left = this.poll()) {
      Atomics.wait(this.#done, 0, this.isStarted ? this.#sent - left : NOT_STARTED, WAIT_MILLISECONDS);
      yield;
    }
  }

  close(): void {
    void this.#worker.terminate();
  }
}

/** For the thread's entry. It carries out the orders up to the first that throws. */
export function serveOrders<Order, Reply>(
  carryOut: (order: Order, reply: (reply: Reply) => void) => void,
): void {
  const { done, messages }: Channels = workerData;
  const post = (message: Message<Reply>): void => messages.postMessage(message);
  parentPort?.on("message", (order: Order) => {
    try {
      carryOut(order, (reply) => post({ reply }));
      Atomics.add(done, 0, 1);
    } catch (error) {
      parentPort?.removeAllListeners("message");
      post({ error });
    }
    Atomics.notify(done, 0);
  });
  Atomics.store(done, 0, 0);
}
