// The one road to the kernel. Clauses and steps go in as a proof has them, and evidence comes out. The steps of a
// running engine, of a proof file and of a split run all come this way, whether the kernel is here or on threads.
//
// The reports of threads come late and out of turn, but are handed on in order. So the first fault is the same
// however many kernels there are.

import type { Task } from "../../base/task.js";
import { readStepLog } from "../../proof/steps/log-reader.js";
import type { Build } from "../../wasm/load.js";
import type { Fault, Kernels, Refutation, Report, SealedFormula } from "../kernel/index.js";
import { Outcome, Refusal } from "../kernel/index.js";
import { Feed } from "./feed.js";
import { LocalKernel } from "./local-kernel.js";
import { LogBuilder } from "./log-builder.js";
import { refusalOfConstraint, refusalOfLiteral } from "./refusals.js";

const NO_LITERALS = new Int32Array(0);

export interface BatchReport extends Report {
  /** The steps as they were submitted, lent for the duration of the call. */
  readonly log: Int32Array;
  /** Where each deletion of a clause stands that was not live. */
  readonly absentDeletions: readonly number[];
}

/** On a fault it must throw, unless `recoverFrom` follows. It may be called from any later call of the checker. */
type Listener = (report: BatchReport) => void;

export class Checker {
  /** The steps for the next `submit`. */
  batch = new LogBuilder();
  // The counts of the reports that have been handed on.
  checkedLemmas = 0;
  ratLemmas = 0;
  private readonly feed: Feed;
  private loadedWords = 0;
  /** One for each call of the kernels whose report has not been handed on. It gets its action with the report. */
  private readonly pending: { handOn?: (() => void) | undefined }[] = [];
  /** The kernel's words for the latest batch. */
  private latestSteps: Int32Array = NO_LITERALS;
  private readonly spareBatches: LogBuilder[] = [];

  /** `build` is that of the encoder. WebAssembly is faster, but takes longer to start. */
  constructor(
    private formula: SealedFormula,
    build: Build,
    private readonly kernels: Kernels = new LocalKernel(formula),
  ) {
    this.feed = new Feed(kernels, formula.clauseCount, build);
  }

  /** Takes in the formula, or the clauses by which it has grown, under the ids from `firstId` on. */
  *load(formula = this.formula, firstId = 1): Task<void> {
    const from = this.loadedWords;
    this.kernels.grow(formula);
    this.formula = formula;
    this.loadedWords = formula.length;
    if (from === formula.length) return;
    for (const { start, codes } of this.feed.encodeClauses(formula, from, firstId)) {
      const throwOnFault = ({ fault }: Report): void => {
        if (fault) throw refusalOfLiteral(fault, formula.words(start), "a new clause");
      };
      this.kernels.load(start, codes, this.inTurn(throwOnFault));
      this.handOn();
      if (start + codes.length < formula.length) yield;
    }
  }

  /**
   * In place of the first `load`. The kernel gets each clause only when a hint first cites it, and most refutations of
   * a large formula cite few. It then cannot see all candidates of a RAT step on a variable of the formula. That never
   * makes a wrong answer, since it refuses a clause that names a pivot. But it may accept such a step that is invalid.
   */
  *loadOnDemand(): Task<void> {
    const { formula, kernels } = this;
    const loadListed = kernels.loadListed?.bind(kernels);
    if (!loadListed) return yield* this.load();
    kernels.grow(formula);
    this.loadedWords = formula.length;
    const throwOnFault = ({ fault }: Report): void => {
      if (fault) throw new Refusal("the kernel does not take a clause of the formula that a step cites");
    };
    yield* this.feed.postponeClauses(formula, (starts, codes) =>
      loadListed(starts, codes, this.inTurn(throwOnFault)),
    );
  }

  /**
   * In place of the first `load`. The kernel gets the clauses with these ascending ids before the first step, and
   * judges hints and RAT candidates as if the others had been deleted.
   */
  *loadOnly(ids: Int32Array): Task<void> {
    yield* this.loadOnDemand();
    if (this.kernels.loadListed) return yield* this.feed.handOverOnly(ids);
    // A team of kernels has taken the whole formula.
    for (let id = 1, next = 0; id <= this.formula.clauseCount; id++) {
      if (id === ids[next]) next++;
      else this.batch.delete(id);
    }
  }

  /** Has `batch` checked, and begins the next. */
  submit(listener: Listener): void {
    const { batch } = this;
    this.batch = this.spareBatches.pop() ?? new LogBuilder();
    this.submitLog(batch.view(), (report) => {
      listener(report);
      batch.size = 0;
      this.spareBatches.push(batch);
    });
  }

  /** The log must not change until the listener has been called. */
  submitLog(log: Int32Array, listener: Listener): void {
    const { steps, absentDeletions, fault: unencoded } = this.feed.encode(log);
    this.latestSteps = steps;
    const onReport = ({ lemmas, ratSteps, fault = unencoded }: Report): void => {
      listener({ lemmas, ratSteps, fault: this.feed.decode(fault), log, absentDeletions });
      this.checkedLemmas += lemmas;
      this.ratLemmas += ratSteps.length;
    };
    this.kernels.take(steps, this.inTurn(onReport));
    this.handOn();
  }

  /**
   * Lets a lone kernel go on after it has refused a step of the latest batch. The encoder is ahead of it, and has freed
   * the slots of the later deletions. The caller must then delete the batch's lemmas from that step on.
   */
  recoverFrom({ stepAt }: Fault): void {
    const deletions = new LogBuilder();
    readStepLog(this.latestSteps.subarray(stepAt), { add() {}, delete: (slot) => deletions.delete(slot) });
    this.kernels.take(deletions.view(), () => {});
  }

  /** Waits while a thread is far behind. */
  *keepUp(): Task<void> {
    if (this.kernels.keepUp) yield* this.kernels.keepUp();
    this.handOn();
  }

  /** Waits until every report has been handed on. */
  *finish(): Task<void> {
    if (this.kernels.finish) yield* this.kernels.finish();
    this.handOn();
  }

  /** The core must falsify the live clause `id`. Without a core, the empty clause must be live. Else it throws. */
  *refute(core: Int32Array = NO_LITERALS, id = 0): Task<Refutation> {
    const evidence = yield* this.kernels.refute(core, this.feed.encodeClaim(core, id));
    // A refused step is the better explanation, and no answer is given after one.
    this.handOn();
    if (!("outcome" in evidence)) return evidence;
    if (core.length === 0) throw new Refusal("the proof ends without the empty clause");
    if (evidence.outcome === Outcome.NAMES_PIVOT) throw refusalOfLiteral(evidence, core, "an assumption");
    throw new Refusal("the assumptions do not falsify the clause", id);
  }

  /** From the core, unit propagation along the live clauses `hints` must make all of the constraint false. */
  *refuteConstraint(core: Int32Array, constraint: Int32Array, hints: Int32Array): Task<Refutation> {
    const claim = this.feed.encodeConstraintClaim(core, constraint, hints);
    const evidence = yield* this.kernels.refute(core, claim, constraint);
    this.handOn();
    if ("outcome" in evidence) throw refusalOfConstraint(evidence, core, constraint, hints);
    return evidence;
  }

  close(): void {
    this.kernels.close?.();
  }

  /** Returns a listener for the kernels, which holds their report back until it is its turn. */
  private inTurn(onReport: (report: Report) => void): (report: Report) => void {
    const entry: Checker["pending"][number] = {};
    this.pending.push(entry);
    return (report) => {
      entry.handOn = () => onReport(report);
    };
  }

  /** Once a listener has thrown, its entry stays first without an action, so no later report is handed on. */
  private handOn(): void {
    for (let first = this.pending[0]; first?.handOn; first = this.pending[0]) {
      const { handOn } = first;
      first.handOn = undefined;
      handOn();
      this.pending.shift();
    }
  }
}
