// Where a run's clauses and proof steps go to be checked. The kernel may take turns with the search, run on a
// thread (`node/background.ts`) or sit behind the stitcher of a split run. A certifier need not be trusted: all
// that counts is the evidence that it returns.

import type { Task } from "../base/task.js";
import { LratChecker } from "../checker/feed/lrat-checker.js";
import type { Refutation, SealedFormula } from "../checker/kernel/index.js";
import { checkStepLog } from "../checker/live/check-log.js";
import type { Build } from "../wasm/load.js";

/** Any method may throw the kernel's Refusal of an earlier step. */
export interface Certifier {
  /** Begins each call. The clauses by which the formula has grown take the ids from `firstId` on. */
  extend(formula: SealedFormula, firstId: number): Task<void>;
  /** The log is lent for the duration of the call. */
  take(log: Int32Array): void;
  /** For a certifier that checks behind the search: holds the search back if it is too far ahead. */
  keepUp?(): Task<void>;
  /** For the same: ends once every step so far has been checked. */
  finish?(): Task<void>;
  /** The core must falsify the clause `id`, or be empty. A worker's certifier has no evidence to return. */
  refute?(core: Int32Array, id: number): Task<Refutation>;
  close?(): void;
}

/** Checks each slice's steps before the search goes on. */
export class InTurnCertifier implements Certifier {
  private kernel!: LratChecker;

  /** `build` is asked for the encoder's when the kernel is loaded. */
  constructor(private readonly build: () => Build = () => "js") {}

  *extend(formula: SealedFormula, firstId: number): Task<void> {
    if (this.kernel) yield* this.kernel.extend(formula, firstId);
    else this.kernel = yield* LratChecker.load(formula, this.build());
  }

  take(log: Int32Array): void {
    checkStepLog(this.kernel, log);
  }

  // biome-ignore lint/correctness/useYield: it has nothing to wait for.
  *refute(core: Int32Array, id: number): Task<Refutation> {
    return core.length === 0 ? this.kernel.conclude() : this.kernel.concludeUnder(core, id);
  }
}
