// A kernel on another thread, and the one door by which evidence enters from there.
//
// Evidence cannot cross threads, so it is made again here. That takes three things: the thread was started by this
// object and has had its formula from nobody else; its own kernel has given it evidence; and its reply, which comes over
// a private channel, names a formula of the same length. The core is the reply's, never the caller's.

import type { Task } from "../../../base/task.js";
import type { SealedFormula } from "../formula.js";
import type { Fault, Kernels, Report } from "../kernel.js";
import { Refusal } from "../refusal.js";
import { Refutation } from "../refutation.js";
import { OrderThread } from "./order-thread.js";

export type Order =
  | { readonly kind: "grow"; readonly words: Int32Array<ArrayBuffer> }
  | { readonly kind: "reserve"; readonly words: number; readonly indices: number }
  | { readonly kind: "load"; readonly start: number; readonly codes: Int32Array }
  | { readonly kind: "load listed"; readonly starts: Int32Array; readonly codes: Int32Array }
  | { readonly kind: "take"; readonly steps: Int32Array; readonly checks: boolean }
  | { readonly kind: "refute"; readonly assumptions: Int32Array; readonly claim: Int32Array };

/** What the thread's evidence says: its formula, which has so many words, has no model that holds the core. */
export interface Testimony {
  readonly length: number;
  readonly core: Int32Array;
}

/** There is one for each order to load, to check or to refute, in the sequence of the orders. */
export type Reply = Report | Testimony | Fault;

/** The caller waits when the thread has more orders than this left. */
const MAX_BACKLOG = 128;

export class KernelThread implements Kernels {
  readonly #thread = new OrderThread<Order, Reply>("kernel-worker.js", (reply) =>
    this.#listeners.shift()?.(reply),
  );
  /** One for each reply that is still to come. */
  readonly #listeners: ((reply: Reply) => void)[] = [];
  #formula: SealedFormula | undefined;

  get isStarted(): boolean {
    return this.#thread.isStarted;
  }

  grow(formula: SealedFormula): void {
    const last = this.#formula;
    if (last && !formula.beginsWith(last)) throw new Refusal("the formula has not grown out of the last one");
    this.#formula = formula;
    if (formula.length === last?.length) return;
    const words = formula.words(last?.length);
    this.#thread.send({ kind: "grow", words }, [words.buffer]);
  }

  reserve(words: number, indices: number): void {
    this.#thread.send({ kind: "reserve", words, indices });
  }

  load(start: number, given: Int32Array, onReport: (report: Report) => void): void {
    const codes = new Int32Array(given);
    this.#listeners.push((reply) => onReport(reply as Report));
    this.#thread.send({ kind: "load", start, codes }, [codes.buffer]);
  }

  loadListed(givenStarts: Int32Array, givenCodes: Int32Array, onReport: (report: Report) => void): void {
    const [starts, codes] = [new Int32Array(givenStarts), new Int32Array(givenCodes)];
    this.#listeners.push((reply) => onReport(reply as Report));
    this.#thread.send({ kind: "load listed", starts, codes }, [starts.buffer, codes.buffer]);
  }

  take(given: Int32Array, onReport: (report: Report) => void): void {
    const steps = new Int32Array(given);
    this.#listeners.push((reply) => onReport(reply as Report));
    this.#thread.send({ kind: "take", steps, checks: true }, [steps.buffer]);
  }

  /** For a team, whose threads all read one copy. Without a listener, this one takes the steps unchecked. */
  takeShared(steps: Int32Array<SharedArrayBuffer>, onReport?: (report: Report) => void): void {
    if (onReport) this.#listeners.push((reply) => onReport(reply as Report));
    this.#thread.send({ kind: "take", steps, checks: onReport !== undefined });
  }

  *refute(assumptions: Int32Array, claim: Int32Array): Task<Refutation | Fault> {
    const formula = this.#formula;
    if (!formula) throw new Refusal("there is no formula to refute");
    const replies: Reply[] = [];
    this.#listeners.push((reply) => replies.push(reply));
    this.#thread.send({
      kind: "refute",
      assumptions: new Int32Array(assumptions),
      claim: new Int32Array(claim),
    });
    yield* this.finish();
    const [reply] = replies;
    if (reply && "outcome" in reply) return reply;
    if (!reply || !("core" in reply) || reply.length !== formula.length)
      throw new Refusal("the kernel's thread has not vouched for this formula");
    return new Refutation(formula, reply.core);
  }

  /** Hands on the reports so far, or throws what the thread threw. Returns how many orders are left. */
  poll(): number {
    return this.#thread.poll();
  }

  keepUp(): Task<void> {
    return this.#thread.finish(MAX_BACKLOG);
  }

  finish(): Task<void> {
    return this.#thread.finish();
  }

  close(): void {
    this.#thread.close();
  }
}
