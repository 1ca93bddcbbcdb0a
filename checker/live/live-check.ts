// Checks a run's clauses and steps behind its search, and decides when and where.
//
// They wait in a journal, and the kernel takes them in batches, or when an answer is due. While a thread may still take
// over, the journal keeps them from the start, since that thread's kernel begins with nothing.
// Of the first formula, the kernel gets only the clauses that the steps cite, unless some steps have a witness.

import type { Task } from "../../base/task.js";
import { runToEnd } from "../../base/task.js";
import { hasWitness, idOf, originOf, pivotOf } from "../../proof/steps/layout.js";
import type { BatchReport } from "../feed/checker.js";
import { Checker } from "../feed/checker.js";
import { LogBuilder } from "../feed/log-builder.js";
import { CUT_SHORT, refusalAt, withTechnique } from "../feed/refusals.js";
import type { Kernels, Refutation, SealedFormula } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";
import { Journal } from "./journal.js";

/** About twice what a thread takes to start. */
const SHORT_RUN_MILLISECONDS = 80;
/** A run that has made more without a thread stays without one. */
const MAX_JOURNAL_WORDS = 1 << 22;
/** A thread waits until the steps take this share of the formula's words. */
const STEPS_SHARE = 1 / 4;
/** The search and the kernel drive each other out of the cache, so their turns must not be too short. */
const BATCH_WORDS = 1 << 18;

/** Starts a kernel on another thread, if one can be had. */
export type StartThread = () => (Kernels & { readonly isStarted: boolean }) | undefined;

/** Any method may throw the kernel's Refusal of an earlier step. */
export class LiveCheck {
  /** "undecided" means here for now, with a journal that is kept for a thread. */
  private place: "undecided" | "here" | "thread";
  private thread: ReturnType<StartThread>;
  private checker: Checker | undefined;
  /** The largest variable of the first formula. */
  private firstVariables = 0;
  private takesWitnesses = false;
  private readonly journal = new Journal();
  /** That of the latest call. */
  private formula: SealedFormula | undefined;
  /** How many of the journal's entries the checker has. */
  private fed = 0;
  /** Kept between pauses, so that a stop in one does not leave the kernel with half of an entry. */
  private feeding: Task<void> | undefined;
  private busyMilliseconds = 0;
  private busySince = 0;

  constructor(private readonly startThread?: StartThread) {
    this.place = startThread ? "undecided" : "here";
  }

  /** Begins each call. The clauses by which the formula has grown take the ids from `firstId` on. */
  extend(formula: SealedFormula, firstId: number): void {
    this.busySince = performance.now();
    if (formula.length !== this.formula?.length) this.journal.addGrowth({ formula, firstId });
    this.formula = formula;
  }

  /** Before the first step. A witness answers for every clause that it changes, so the kernel needs them all. */
  expectWitnesses(): void {
    this.takesWitnesses = true;
  }

  /** The log is lent for the duration of the call. */
  take(log: Int32Array): void {
    this.journal.addSteps(log);
    // Calls that are all stopped in their first pause would never let a batch end.
    if (this.journal.words > 2 * MAX_JOURNAL_WORDS) runToEnd(this.feedJournal());
  }

  /** For each pause of the search. It holds the search back while the kernel is far behind. */
  *keepUp(): Task<void> {
    const now = performance.now();
    this.busyMilliseconds += now - this.busySince;
    this.busySince = now;
    if (this.place === "undecided") this.seekThread();
    if (this.place === "thread") yield* (yield* this.feedJournal()).keepUp();
    else if (this.place === "here" && this.journal.words > BATCH_WORDS) yield* this.feedJournal();
  }

  /** Ends once every step so far has been checked. */
  *finish(): Task<void> {
    const isDone = this.place !== "thread" && this.fed === this.journal.entries.length;
    if (!isDone) yield* (yield* this.feedJournal()).finish();
  }

  /** The core must falsify the clause `id`, or be empty. */
  *refute(core: Int32Array, id: number): Task<Refutation> {
    return yield* (yield* this.feedJournal()).refute(core, id);
  }

  /**
   * For the constraint of the formula that `extend` got last. From the core, unit propagation along the live clauses
   * `hints` must make all of it false.
   */
  *refuteConstraint(core: Int32Array, hints: Int32Array): Task<Refutation> {
    const constraint = this.formula?.constraint();
    if (!constraint) throw new Refusal("the call has no constraint");
    return yield* (yield* this.feedJournal()).refuteConstraint(core, constraint, hints);
  }

  close(): void {
    this.thread?.close?.();
  }

  private seekThread(): void {
    if (this.thread?.isStarted) {
      this.place = "thread";
      this.checker = this.feeding = undefined;
      this.fed = 0;
    } else if (this.journal.words > MAX_JOURNAL_WORDS) this.stayHere();
    else if (!this.thread && this.busyMilliseconds >= SHORT_RUN_MILLISECONDS && this.hasWorkForThread()) {
      this.thread = this.startThread?.();
      if (!this.thread) this.stayHere();
    }
  }

  /**
   * A thread takes 10 MB, and a circuit may be refuted in a few steps after long loading. But a very large formula could
   * fill the journal before a thread has started, so that one does not wait for its steps.
   */
  private hasWorkForThread(): boolean {
    const formulaLength = this.formula?.length ?? 0;
    return formulaLength > MAX_JOURNAL_WORDS || this.journal.words >= STEPS_SHARE * formulaLength;
  }

  private stayHere(): void {
    this.place = "here";
    this.close();
  }

  private *feedJournal(): Task<Checker> {
    const checker = this.checker ?? this.startChecker();
    const { entries } = this.journal;
    while (this.fed < entries.length) {
      const entry = entries[this.fed];
      if (entry instanceof LogBuilder) this.submit(entry, checker);
      else {
        this.feeding ??= checker.load(entry.formula, entry.firstId);
        while (!this.feeding.next().done) yield;
        this.feeding = undefined;
      }
      if (++this.fed < entries.length && entry instanceof LogBuilder) yield;
    }
    if (this.place === "undecided" && this.journal.words > MAX_JOURNAL_WORDS) this.stayHere();
    if (this.place !== "undecided") {
      this.journal.clear();
      this.fed = 0;
    }
    return checker;
  }

  private submit(page: LogBuilder, checker: Checker): void {
    this.journal.closePage();
    checker.submitLog(page.view(), (report) => {
      this.judge(report);
      if (this.place !== "undecided") this.journal.recycle(page);
    });
  }

  private startChecker(): Checker {
    const [first] = this.journal.entries;
    if (!first || first instanceof LogBuilder) throw new Error("steps have come before the formula");
    // The encoder's WebAssembly build is worth starting only for a run that is long by the time of its first check.
    const isLong = this.busyMilliseconds >= SHORT_RUN_MILLISECONDS || this.journal.words > BATCH_WORDS;
    this.checker = new Checker(
      first.formula,
      isLong ? "wasm" : "js",
      this.place === "thread" ? this.thread : undefined,
    );
    this.firstVariables = first.formula.maxVariable;
    if (first.firstId === 1 && !this.takesWitnesses) this.feeding = this.checker.loadOnDemand();
    return this.checker;
  }

  /** The kernel lacks the clauses that no step has cited. An outside checker could find a RAT candidate among them. */
  private judge(report: BatchReport): void {
    const { log, ratSteps } = report;
    const at = ratSteps.find((step) =>
      hasWitness(log, step) ? !this.takesWitnesses : Math.abs(pivotOf(log, step)) <= this.firstVariables,
    );
    if (at !== undefined) {
      const refusal = new Refusal(
        "the hints end without a conflict, and RAT may not be on a variable of the formula",
      );
      throw new Refusal(withTechnique(refusal, originOf(log, at)), idOf(log, at));
    }
    throwOnFault(report);
  }
}

function throwOnFault({ log, fault, absentDeletions }: BatchReport): void {
  // Deleting a dead clause is harmless to the answer, but outside checkers would refuse the proof file.
  if (absentDeletions[0] < (fault?.stepAt ?? log.length))
    throw new Refusal(`clause ${idOf(log, absentDeletions[0])} is deleted, but it is not live`);
  if (!fault) return;
  if (fault.outcome === CUT_SHORT) throw new Refusal("the engine's log ends inside a step");
  const refusal = refusalAt(log, fault);
  throw new Refusal(withTechnique(refusal, originOf(log, fault.stepAt)), refusal.step, refusal.hint);
}
