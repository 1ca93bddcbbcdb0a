// A certifier on another thread. It is trusted to give that the same formula, and to report what it concludes.

import type { Task } from "../../base/task.js";
import type { Refutation, SealedFormula } from "../../checker/kernel/index.js";
import { Refusal, relayRefutation } from "../../checker/kernel/index.js";
import type { Certifier } from "../certifier.js";
import { OrderThread } from "./order-thread.js";

export type Order =
  | { readonly kind: "extend" | "refute"; readonly words: Int32Array<ArrayBuffer>; readonly id: number }
  | { readonly kind: "check"; readonly words: Int32Array<ArrayBuffer> };

export class KernelThread implements Certifier {
  readonly #thread: OrderThread<Order>;
  #formula: SealedFormula | undefined;

  constructor(entry: string) {
    this.#thread = new OrderThread(entry);
  }

  get isStarted(): boolean {
    return this.#thread.isStarted;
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
  finish(backlog = 0): Task<void> {
    return this.#thread.finish(backlog);
  }

  *refute(core: Int32Array, id: number): Task<Refutation> {
    if (!this.#formula) throw new Refusal("there is no formula to refute");
    const evidence = relayRefutation(this.#formula, core);
    this.#send({ kind: "refute", words: core.slice(), id });
    yield* this.finish();
    return evidence;
  }

  close(): void {
    this.#thread.close();
  }

  #send(order: Order): void {
    this.#thread.send(order, [order.words.buffer]);
  }
}
