// Joins the step logs of several engines into one proof. Each engine numbers its lemmas on from the formula's last
// clause, and may cite the formula, its own lemmas and those that it was given. Its extension variables are its own
// too, and get new numbers here.
//
// Steps are renumbered, checked in batches, and only then passed on. So whatever an engine sends, the proof holds
// only what a kernel has accepted. With one kernel, it also stays valid if that engine is dropped.

import { LimitError } from "../../base/errors.js";
import type { Task } from "../../base/task.js";
import { EXTENSION_RANGE, hasRoomForExtensions, NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import * as Step from "../../proof/steps/layout.js";
import { Origin } from "../../proof/steps/origin.js";
import { NO_WITNESS } from "../../proof/steps/witness.js";
import type { BatchReport, Checker } from "../feed/checker.js";
import { LogBuilder } from "../feed/log-builder.js";
import { refusalAt, withTechnique } from "../feed/refusals.js";
import type { Refutation, SealedFormula } from "../kernel/index.js";
import { Refusal } from "../kernel/index.js";
import { ExtensionNames } from "./extension-names.js";

const MAX_ID = 2 ** 31 - 1;

/** Several kernels report late, when others have taken the step on trust. So the proof cannot go on. */
export class LateRefusal extends Refusal {}

export interface StitchSettings {
  readonly allowsRat: boolean;
  /** Whether the checker has several kernels. */
  readonly isShared: boolean;
  /** Gets the accepted steps in order, lent for the duration of the call. */
  onAccepted(log: Int32Array): void;
}

/** Where an earlier run has left the proof. */
export interface Prefix {
  readonly latestId: number;
  readonly extensions: number;
  readonly isRefuted: boolean;
  /** The extension variables that every engine is given, in the order of its own numbers. */
  readonly inherited: readonly number[];
}

export class Stitcher {
  /** Once the empty clause is in, nothing more may be added. */
  isRefuted: boolean;
  latestId: number;
  /** How many extension variables the steps have named. */
  extensions: number;
  private readonly firstExtension: number;
  /** Marks the variables of the lemma being examined. All are 0 between steps. */
  private marks = new Uint8Array(0);
  /** The lemmas that other engines may yet import: how many, and whether their own engine has deleted them. */
  private readonly pins = new Map<number, { holders: number; isDeleted: boolean }>();

  constructor(
    readonly formula: SealedFormula,
    private readonly checker: Checker,
    private readonly settings: StitchSettings,
    private readonly prefix: Prefix = {
      latestId: formula.clauseCount,
      extensions: 0,
      isRefuted: false,
      inherited: [],
    },
  ) {
    this.firstExtension =
      settings.allowsRat && hasRoomForExtensions(formula.maxVariable) ? EXTENSION_RANGE : NO_EXTENSIONS;
    ({ latestId: this.latestId, extensions: this.extensions, isRefuted: this.isRefuted } = prefix);
  }

  /** For one engine's lemmas. */
  newExtensionNames(): ExtensionNames {
    const nextName = (): number => this.formula.maxVariable + ++this.extensions;
    return new ExtensionNames(this.firstExtension, nextName, this.prefix.inherited);
  }

  /** Adds the log's lemma at `at` to the next batch, and returns its id. It overwrites the step. */
  append(log: Int32Array, at: number, extensions?: ExtensionNames): number {
    if (this.latestId === MAX_ID) throw new LimitError("the run has used up its 2,147,483,647 clause ids");
    this.rename(log, Step.literalsStart(at), Step.literalsEnd(log, at), extensions);
    Step.setId(log, at, ++this.latestId);
    this.checker.batch.append(log, at, Step.lemmaEnd(log, at));
    this.isRefuted = Step.literalCount(log, at) === 0;
    return this.latestId;
  }

  /** Adds a single lemma, and has it checked. */
  add(lemma: readonly number[], hints: readonly number[], author: string): number {
    const step = new LogBuilder();
    step.add(0, Int32Array.from(lemma), Int32Array.from(hints), NO_WITNESS, Origin.assumptions);
    const id = this.append(step.items, 0);
    this.submit(author);
    return id;
  }

  delete(id: number): void {
    const pin = this.pins.get(id);
    if (pin) pin.isDeleted = true;
    else if (!this.isRefuted) this.checker.batch.delete(id);
  }

  /** Keeps the lemma live until `unpin`. */
  pin(id: number): void {
    const pin = this.pins.get(id) ?? { holders: 0, isDeleted: false };
    pin.holders++;
    this.pins.set(id, pin);
  }

  unpin(id: number): void {
    const pin = this.pins.get(id);
    if (!pin || --pin.holders > 0) return;
    this.pins.delete(id);
    if (pin.isDeleted) this.delete(id);
  }

  /** Whether the renamed variable is one that an engine of this run has introduced. */
  mayBePivot(variable: number): boolean {
    return variable > this.formula.maxVariable + this.prefix.extensions;
  }

  /**
   * Has the batch checked. One kernel throws a Refusal at once, and leaves the proof as it was before the invalid
   * step. Several throw a LateRefusal from this or a later call. `onAccepted` follows that of the settings.
   */
  submit(author: string, onAccepted?: () => void): void {
    let refused: { report: BatchReport; id: number; refusal: Refusal } | undefined;
    this.checker.submit((report) => {
      const invalid = this.firstInvalid(report);
      if (invalid && this.settings.isShared) throw new LateRefusal(`${author}: ${invalid.refusal.message}`);
      this.settings.onAccepted(report.log.subarray(0, invalid?.stepAt));
      if (invalid) refused = { report, id: Step.idOf(report.log, invalid.stepAt), refusal: invalid.refusal };
      else onAccepted?.();
    });
    if (!refused) return;
    if (refused.report.fault) this.checker.recoverFrom(refused.report.fault);
    for (; this.latestId >= refused.id; this.latestId--) this.checker.batch.delete(this.latestId);
    this.checker.submit(() => {});
    this.isRefuted = false;
    throw refused.refusal;
  }

  /** Waits if the kernels are far behind. */
  keepUp(): Task<void> {
    return this.checker.keepUp();
  }

  /** Waits until all that was submitted has been accepted. */
  finish(): Task<void> {
    return this.checker.finish();
  }

  refute(): Task<Refutation> {
    return this.checker.refute();
  }

  private firstInvalid({
    log,
    fault,
    ratSteps,
  }: BatchReport): { stepAt: number; refusal: Refusal } | undefined {
    // RAT on any other variable is sound, but could spoil the steps of another engine.
    const onlyRat = ratSteps.find((stepAt) => !this.mayBePivot(Math.abs(Step.pivotOf(log, stepAt))));
    const stepAt = onlyRat ?? fault?.stepAt;
    if (stepAt === undefined) return undefined;
    const cause = fault && onlyRat === undefined ? refusalAt(log, fault) : new Refusal("it is only RAT");
    return {
      stepAt,
      refusal: new Refusal(withTechnique(cause, Step.originOf(log, stepAt)), Step.idOf(log, stepAt)),
    };
  }

  /** Renames the literals in place. The kernel would take tautologies and repeats, but not every outside checker does. */
  private rename(log: Int32Array, start: number, end: number, extensions: ExtensionNames | undefined): void {
    const { maxVariable } = this.formula;
    for (let at = start; at < end; at++) {
      const variable = Math.abs(log[at]);
      if (variable > 0 && variable <= maxVariable) continue;
      if (!extensions?.isExtension(variable)) throw new Refusal(`${log[at]} is no literal of the formula`);
      log[at] = extensions.renamed(log[at]);
    }
    if (maxVariable + this.extensions >= this.marks.length)
      this.marks = new Uint8Array(maxVariable + 2 * this.extensions + 1);
    const { marks } = this;
    let at = start;
    for (; at < end && marks[Math.abs(log[at])] === 0; at++) marks[Math.abs(log[at])] = 1;
    for (let marked = start; marked < at; marked++) marks[Math.abs(log[marked])] = 0;
    if (at < end) throw new Refusal(`it has the variable ${Math.abs(log[at])} twice`);
  }
}
