// A kernel on another thread, and the one door by which evidence enters from there.
//
// The thread's formula is just the clauses that have been loaded, which are often few. Whatever refutes those refutes
// the formula that they were read from.
//
// Evidence cannot cross threads, so it is made again here. That takes three things: the thread was started by this
// object and has had its clauses from nobody else; its own kernel has given it evidence; and its reply, which comes over
// a private channel, names a formula as long as those clauses. The core and the constraint are the reply's, never the
// caller's.

import type { Task } from "../../../base/task.js";
import { clausesAt, clausesFrom } from "../excerpts.js";
import type { SealedFormula } from "../formula.js";
import type { Fault, Kernels, Report } from "../kernel.js";
import { Refusal } from "../refusal.js";
import { Refutation } from "../refutation.js";
import { OrderThread } from "./order-thread.js";

export type Order =
  | { readonly kind: "begin"; readonly expectedWords: number }
  | { readonly kind: "reserve"; readonly words: number; readonly indices: number }
  | { readonly kind: "load"; readonly clauses: Int32Array; readonly codes: Int32Array }
  | { readonly kind: "take"; readonly steps: Int32Array; readonly checks: boolean }
  | {
      readonly kind: "refute";
      readonly assumptions: Int32Array;
      readonly claim: Int32Array;
      readonly constraint: Int32Array | undefined;
    };

/** What the thread's evidence says: its formula, which has so many words, has no model of the core and the constraint. */
export interface Testimony {
  readonly length: number;
  readonly core: Int32Array;
  readonly constraint: Int32Array | undefined;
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
  #sentWords = 0;

  get isStarted(): boolean {
    return this.#thread.isStarted;
  }

  grow(formula: SealedFormula): void {
    const last = this.#formula;
    if (last && !formula.beginsWith(last)) throw new Refusal("the formula has not grown out of the last one");
    this.#formula = formula;
    if (!last) this.#thread.send({ kind: "begin", expectedWords: formula.length });
  }

  reserve(words: number, indices: number): void {
    this.#thread.send({ kind: "reserve", words, indices });
  }

  load(start: number, codes: Int32Array, onReport: (report: Report) => void): void {
    this.#sendClauses(clausesFrom(this.#sealed(), start, codes.length).slice(), codes, onReport);
  }

  loadListed(starts: Int32Array, codes: Int32Array, onReport: (report: Report) => void): void {
    this.#sendClauses(clausesAt(this.#sealed(), starts, codes.length).slice(), codes, onReport);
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

  *refute(assumptions: Int32Array, claim: Int32Array, constraint?: Int32Array): Task<Refutation | Fault> {
    const [formula, sentWords] = [this.#sealed(), this.#sentWords];
    const replies: Reply[] = [];
    this.#listeners.push((reply) => replies.push(reply));
    this.#thread.send({
      kind: "refute",
      assumptions: new Int32Array(assumptions),
      claim: new Int32Array(claim),
      constraint: constraint && new Int32Array(constraint),
    });
    yield* this.finish();
    const [reply] = replies;
    if (reply && "outcome" in reply) return reply;
    if (!reply || !("core" in reply) || reply.length !== sentWords)
      throw new Refusal("the kernel's thread has not vouched for this formula");
    return new Refutation(formula, reply.core, reply.constraint);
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

  #sealed(): SealedFormula {
    if (!this.#formula) throw new Refusal("the kernel's thread has no formula");
    return this.#formula;
  }

  #sendClauses(clauses: Int32Array, given: Int32Array, onReport: (report: Report) => void): void {
    const codes = new Int32Array(given);
    this.#sentWords += clauses.length;
    this.#listeners.push((reply) => onReport(reply as Report));
    this.#thread.send({ kind: "load", clauses, codes }, [clauses.buffer as ArrayBuffer, codes.buffer]);
  }
}
