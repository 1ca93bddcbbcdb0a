// Feeds the kernel the steps of an LRAT file as its bytes arrive, up to the empty clause. Each chunk makes a batch.

import type { Task } from "../../base/task.js";
import { runToEnd } from "../../base/task.js";
import type { Encoding } from "../../proof/formats.js";
import { originOf } from "../../proof/steps/layout.js";
import { lemmaAt, readStepLog } from "../../proof/steps/log-reader.js";
import type { Shortcut } from "../../proof/steps/open-step.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { LratSink, Numbers } from "../../proof/steps/sinks.js";
import type { BatchReport, Checker } from "../feed/checker.js";
import { startSkimmer } from "../feed/encoder/host.js";
import type { Lemma } from "../feed/refusals.js";
import { refusalAt } from "../feed/refusals.js";
import { Refusal } from "../kernel/index.js";
import { ProofRefusal } from "./refusals.js";
import type { StepSettings } from "./step-check.js";
import { StepCheck } from "./step-check.js";
import { isWide, WideIds } from "./wide-ids.js";

/** What a batch's words leave out, and a refusal needs. */
interface Notes {
  /** The places in the batch count from this one. */
  readonly firstPlace: number;
  /** By position: each lemma with a wide id or hint, as the file gave it. */
  readonly wideLemmas: Map<number, Lemma>;
}

/** An invalid step is refused at the latest by `settle`, which must come before any later error is believed. */
export class LratCheck extends StepCheck implements LratSink {
  protected readonly reader: StepReader;
  private readonly wideIds = new WideIds();
  private notes: Notes = { firstPlace: 0, wideLemmas: new Map() };

  /** `recorder` hears of each step that the kernel has taken. */
  constructor(
    private readonly checker: Checker,
    encoding: Encoding,
    protected readonly settings: StepSettings,
    private readonly recorder?: LratSink,
  ) {
    super();
    const seesEachDeletion = settings.keepsDeleted || settings.onIgnoredDeletion;
    this.reader = StepReader.lrat(encoding, this, seesEachDeletion ? undefined : this.shortcut(encoding));
  }

  get isRefuted(): boolean {
    return this.isComplete;
  }

  override push(bytes: Uint8Array): void {
    super.push(bytes);
    this.submit();
  }

  *settle(): Task<void> {
    this.submit();
    yield* this.checker.finish();
  }

  add(id: number, literals: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    const { wideIds } = this;
    const { batch } = this.checker;
    const place = this.placeInBatch(this.place());
    this.lookForWitness(literals);
    if (isWide(id) || hints.some(isWide)) {
      const lemma = { id, literals: literals.slice(), hints: Float64Array.from(hints) };
      const narrowHints = lemma.hints.map((hint) => wideIds.cite(hint));
      this.notes.wideLemmas.set(batch.size, lemma);
      batch.add(wideIds.add(id), literals, narrowHints, place);
    } else batch.add(id, literals, hints, place);
    this.isComplete = literals.length === 0;
  }

  delete(id: number): void {
    if (this.isComplete || this.settings.keepsDeleted) return;
    this.openBatch(this.place());
    this.checker.batch.delete(this.wideIds.delete(id));
    // A listener is told the place, which only the reader has.
    if (this.settings.onIgnoredDeletion) runToEnd(this.settle());
  }

  private shortcut(encoding: Encoding): Shortcut {
    const skim = startSkimmer(this.settings.engine);
    return (bytes, place) => {
      if (this.isComplete) return { bytes: 0, lines: 0 };
      const skimmed = skim(bytes, encoding === "text", this.placeInBatch(place));
      this.checker.batch.append(skimmed.log);
      return skimmed;
    };
  }

  private openBatch(place: number): void {
    if (this.checker.batch.size === 0) this.notes = { firstPlace: place, wideLemmas: new Map() };
  }

  private placeInBatch(place: number): number {
    this.openBatch(place);
    return place - this.notes.firstPlace;
  }

  private submit(): void {
    const { notes, checker } = this;
    if (checker.batch.size > 0) checker.submit((report) => this.hear(report, notes));
  }

  private hear({ log, fault, ratSteps, absentDeletions }: BatchReport, notes: Notes): void {
    const forbiddenAt = this.settings.rupOnly ? ratSteps.at(0) : undefined;
    const end = forbiddenAt ?? fault?.stepAt ?? log.length;
    for (const at of absentDeletions) if (at < end) this.noteAbsentDeletion();
    if (end < log.length) {
      const lemma = notes.wideLemmas.get(end) ?? lemmaAt(log, end);
      const refusal =
        fault?.stepAt === end
          ? refusalAt(log, fault, lemma)
          : new Refusal("it is RAT, but only RUP is allowed", lemma.id);
      throw ProofRefusal.at(notes.firstPlace + originOf(log, end), refusal, lemma.literals);
    }
    if (this.recorder) readStepLog(log, this.recorder);
  }
}
