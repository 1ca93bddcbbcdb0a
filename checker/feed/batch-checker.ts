// Checks the steps of one refutation in batches, which several kernels may share. Their reports may come late, but
// are handed on in order. So the first fault is the same however many kernels there are.

import type { Task } from "../../base/task.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import type { Build } from "../../wasm/load.js";
import type { Fault, Refutation, Report, SealedFormula } from "../kernel/index.js";
import { Kernel, Refusal } from "../kernel/index.js";
import { Feed } from "./feed.js";
import { LogBuilder } from "./log-builder.js";

/** One kernel or several, for one formula. They need not be trusted: all that counts is the evidence. */
export interface Kernels extends Pick<Kernel, "reserve" | "load"> {
  /** The steps are lent for the duration of the call. The report comes in it, or in a later call. */
  share(steps: Int32Array, onReport: (report: Report) => void): void;
  /** Waits if the threads are too far behind. */
  keepUp?(): Task<void>;
  /** Waits for all reports. */
  finish?(): Task<void>;
  /** The slot is that of the empty clause. */
  conclude(slot: number): Refutation | Fault;
  close?(): void;
}

export class OneKernel extends Kernel implements Kernels {
  share(steps: Int32Array, onReport: (report: Report) => void): void {
    onReport(this.take(steps));
  }

  conclude(slot: number): Refutation | Fault {
    return this.refute(new Int32Array(0), Int32Array.of(slot));
  }
}

export interface BatchReport extends Report {
  /** The batch as it was built, lent for the duration of the call. */
  readonly log: Int32Array;
  readonly absentDeletions: readonly number[];
}

interface Pending {
  readonly batch: LogBuilder;
  readonly onReport: (report: BatchReport) => void;
  report?: BatchReport | undefined;
}

export class BatchChecker {
  /** The steps for the next `submit`. */
  batch = new LogBuilder();
  // The counts of the reports that have been handed on.
  checkedLemmas = 0;
  ratLemmas = 0;
  private readonly feed: Feed;
  private readonly pending: Pending[] = [];
  /** The kernel's words for the latest batch. */
  private latestSteps: Int32Array = new Int32Array(0);
  private readonly spareBatches: LogBuilder[] = [];

  constructor(
    private readonly formula: SealedFormula,
    build: Build,
    private readonly kernels: Kernels = new OneKernel(formula),
  ) {
    this.feed = new Feed(kernels, formula.clauseCount, build);
  }

  load(): Task<void> {
    return this.feed.load(this.formula, 0, 1);
  }

  /** On a fault, `onReport` must throw, unless `recoverFrom` follows. It may be called from any later call of this class. */
  submit(onReport: (report: BatchReport) => void): void {
    const entry: Pending = { batch: this.batch, onReport };
    const log = this.batch.view();
    const { steps, absentDeletions, fault } = this.feed.encode(log);
    this.pending.push(entry);
    this.latestSteps = steps;
    this.batch = this.spareBatches.pop() ?? new LogBuilder();
    this.kernels.share(steps, (report) => {
      entry.report = { ...report, fault: report.fault ?? fault, log, absentDeletions };
    });
    this.handOn();
  }

  /**
   * Lets one kernel go on after it has refused a step of the latest batch. The encoder is ahead of it, and has freed
   * the slots of the later deletions. The caller must then delete the batch's lemmas from that step on.
   */
  recoverFrom({ stepAt }: Fault): void {
    const deletions = new LogBuilder();
    readStepLog(this.latestSteps.subarray(stepAt), { add() {}, delete: (slot) => deletions.delete(slot) });
    this.kernels.share(deletions.view(), () => {});
  }

  *keepUp(): Task<void> {
    if (this.kernels.keepUp) yield* this.kernels.keepUp();
    this.handOn();
  }

  *finish(): Task<void> {
    if (this.kernels.finish) yield* this.kernels.finish();
    this.handOn();
  }

  /** To be called after `finish`. */
  conclude(): Refutation {
    const evidence = this.kernels.conclude(this.feed.encoder.findEmpty());
    if ("outcome" in evidence) throw new Refusal("the proof ends without the empty clause");
    return evidence;
  }

  /** Once a listener has thrown, its entry stays first without a report, so no later one is handed on. */
  private handOn(): void {
    for (let first = this.pending[0]; first?.report; first = this.pending[0]) {
      const { report } = first;
      first.report = undefined;
      first.onReport(report);
      this.checkedLemmas += report.lemmas;
      this.ratLemmas += report.ratSteps.length;
      first.batch.size = 0;
      this.spareBatches.push(first.batch);
      this.pending.shift();
    }
  }
}
