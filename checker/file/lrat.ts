// Feeds the kernel the steps of an LRAT, LPR or LSR file as its bytes arrive, up to the empty clause. Each chunk makes a batch.

import type { Task } from "../../base/task.js";
import { runToEnd } from "../../base/task.js";
import type { ProofFormat } from "../../proof/formats.js";
import { hasWitnesses, isSr } from "../../proof/formats.js";
import { hasWitness, originOf } from "../../proof/steps/layout.js";
import { lemmaAt, readStepLog } from "../../proof/steps/log-reader.js";
import type { Shortcut } from "../../proof/steps/open-step.js";
import { StepReader } from "../../proof/steps/reader.js";
import type { LratSink, Numbers } from "../../proof/steps/sinks.js";
import { looksWitnessed, NO_WITNESS, Witnesses } from "../../proof/steps/witness.js";
import type { BatchReport, Checker } from "../feed/checker.js";
import { startSkimmer } from "../feed/encoder/host.js";
import type { Lemma } from "../feed/refusals.js";
import { refusalAt } from "../feed/refusals.js";
import { Refusal } from "../kernel/index.js";
import type { ProofSink } from "../trim/trim.js";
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
    private readonly format: ProofFormat,
    protected readonly settings: StepSettings,
    private readonly recorder?: ProofSink,
  ) {
    super();
    const seesEachDeletion = settings.keepsDeleted || settings.onIgnoredDeletion;
    this.reader = StepReader.lrat(
      format.encoding,
      this,
      isSr(format),
      seesEachDeletion ? undefined : this.shortcut(),
    );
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

  add(id: number, numbers: Int32Array, hints: Numbers): void {
    if (this.isComplete) return;
    const { wideIds } = this;
    const { batch } = this.checker;
    const place = this.placeInBatch(this.place());
    const { literals, witness } = this.hasWitness(numbers, hints)
      ? this.readWitness(numbers, isSr(this.format))
      : { literals: numbers, witness: NO_WITNESS };
    this.lookForWitness(literals);
    if (isWide(id) || hints.some(isWide)) {
      const lemma = { id, literals: literals.slice(), hints: Float64Array.from(hints) };
      const narrowHints = lemma.hints.map((hint) => wideIds.cite(hint));
      const narrowId = wideIds.add(id);
      if (witness.length > 0)
        for (const [at, hint] of lemma.hints.entries()) if (hint === -id) narrowHints[at] = -narrowId;
      this.notes.wideLemmas.set(batch.size, lemma);
      batch.add(narrowId, literals, narrowHints, witness, place);
    } else batch.add(id, literals, hints, witness, place);
    this.isComplete = literals.length === 0;
  }

  delete(id: number): void {
    if (this.isComplete || this.settings.keepsDeleted) return;
    this.openBatch(this.place());
    this.checker.batch.delete(this.wideIds.delete(id));
    // A listener is told the place, which only the reader has.
    if (this.settings.onIgnoredDeletion) runToEnd(this.settle());
  }

  /** The kernel checks as the bytes arrive, so a guess must be made at once. Hints without any group are those of RUP. */
  private hasWitness(numbers: Int32Array, hints: Numbers): boolean {
    if (hasWitnesses(this.format) || this.witnesses !== Witnesses.None) return true;
    if (!this.settings.mayHaveWitnesses || !looksWitnessed(numbers)) return false;
    return hints.length === 0 || hints.some((hint) => hint < 0);
  }

  private shortcut(): Shortcut {
    const { encoding } = this.format;
    const skim = startSkimmer(this.settings.engine, isSr(this.format));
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
          : new Refusal(`it is ${hasWitness(log, end) ? "SR" : "RAT"}, but only RUP is allowed`, lemma.id);
      const missed = fault?.stepAt === end && fault.clause?.length ? fault.clause : undefined;
      throw ProofRefusal.at(notes.firstPlace + originOf(log, end), refusal, lemma.literals, missed);
    }
    if (this.recorder) readStepLog(log, this.recorder);
  }
}
