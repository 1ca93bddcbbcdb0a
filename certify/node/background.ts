// Checks a run's steps behind the search. While the run is short, they wait in a journal, and are checked on this
// thread when an answer is due. Once it is long, a kernel on a second thread takes the journal and all that follows.
// Where no thread can be had, the kernel takes turns with the search, and the journal holds one batch at a time.

import { availableParallelism } from "node:os";
import type { Task } from "../../base/task.js";
import { runToEnd } from "../../base/task.js";
import type { Refutation, SealedFormula } from "../../checker/kernel/index.js";
import type { Certifier } from "../certifier.js";
import { InTurnCertifier } from "../certifier.js";
import { KernelThread } from "./kernel-thread.js";

/** About twice what a thread takes to start. */
const SHORT_RUN_MILLISECONDS = 80;
/** A run that has made more without a thread stays without one. */
const MAX_JOURNAL_WORDS = 1 << 22;
/** The search and the kernel drive each other out of the cache, so their turns must not be too short. */
const BATCH_WORDS = 1 << 18;
const ENTRY_WORDS = 64;
/** The search waits when it is this many slices ahead. */
const MAX_BACKLOG = 128;

type Entry = Int32Array | { readonly formula: SealedFormula; readonly firstId: number };

export class BackgroundCertifier implements Certifier {
  /** The encoder's WebAssembly build is worth starting only for a run that is long by the time of its first check. */
  private checker: InTurnCertifier | KernelThread = new InTurnCertifier(() =>
    this.mayHandOver ? "js" : "wasm",
  );
  private thread: KernelThread | undefined;
  /** While this holds, the journal keeps everything from the start. */
  private mayHandOver = true;
  private journal: Entry[] = [];
  private journalWords = 0;
  private replayed = 0;
  /** Kept between pauses, so that a stop in one does not leave the kernel with half of an entry. */
  private replaying: Task<void> | undefined;
  private busyMilliseconds = 0;
  private busySince = 0;

  constructor(private readonly threadEntry = "./kernel-worker.js") {}

  *extend(formula: SealedFormula, firstId: number): Task<void> {
    this.busySince = performance.now();
    if (this.checker instanceof KernelThread) yield* this.checker.extend(formula, firstId);
    else this.record({ formula, firstId });
  }

  take(log: Int32Array): void {
    if (this.checker instanceof KernelThread) this.checker.take(log);
    else if (log.length > 0) this.record(log.slice());
    // Calls that are all stopped in their first pause would never let a batch end.
    if (this.journalWords > 2 * MAX_JOURNAL_WORDS) runToEnd(this.finish());
  }

  *keepUp(): Task<void> {
    const now = performance.now();
    this.busyMilliseconds += now - this.busySince;
    this.busySince = now;
    if (this.mayHandOver) this.seekThread();
    if (this.checker instanceof KernelThread) yield* this.checker.finish(MAX_BACKLOG);
    else if (!this.mayHandOver && this.journalWords > BATCH_WORDS) yield* this.finish();
  }

  *finish(): Task<void> {
    if (this.checker instanceof KernelThread) return yield* this.checker.finish();
    for (; this.replayed < this.journal.length; this.replayed++) {
      this.replaying ??= this.replay(this.journal[this.replayed]);
      while (!this.replaying.next().done) yield;
      this.replaying = undefined;
    }
    if (this.journalWords > MAX_JOURNAL_WORDS) this.giveUpThread();
    if (!this.mayHandOver) this.clearJournal();
  }

  *refute(core: Int32Array, id: number): Task<Refutation> {
    if (this.checker instanceof InTurnCertifier) yield* this.finish();
    return yield* this.checker.refute(core, id);
  }

  close(): void {
    this.thread?.close();
  }

  private seekThread(): void {
    if (this.thread?.isStarted) {
      this.mayHandOver = false;
      this.checker = this.thread;
      for (const entry of this.journal) runToEnd(this.replay(entry));
      this.clearJournal();
    } else if (this.journalWords > MAX_JOURNAL_WORDS) this.giveUpThread();
    else if (!this.thread && this.busyMilliseconds >= SHORT_RUN_MILLISECONDS) {
      this.thread = this.startThread();
      if (!this.thread) this.giveUpThread();
    }
  }

  private giveUpThread(): void {
    this.mayHandOver = false;
    this.close();
  }

  private clearJournal(): void {
    this.journal = [];
    this.journalWords = this.replayed = 0;
    this.replaying = undefined;
  }

  private record(entry: Entry): void {
    this.journal.push(entry);
    // Even an empty entry takes memory.
    this.journalWords += ENTRY_WORDS + (entry instanceof Int32Array ? entry.length : 0);
  }

  private *replay(entry: Entry): Task<void> {
    if (entry instanceof Int32Array) yield this.checker.take(entry);
    else yield* this.checker.extend(entry.formula, entry.firstId);
  }

  private startThread(): KernelThread | undefined {
    try {
      return availableParallelism() > 1 ? new KernelThread(this.threadEntry) : undefined;
    } catch {
      return undefined;
    }
  }
}
