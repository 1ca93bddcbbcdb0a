// One check from a proof's bytes to a verdict. A proof with hints goes straight to the kernel. Any other goes to the
// elaborator first, and the kernel checks the steps that come out. Either way, the verdict
// "verified" is made only from the kernel's evidence.

import { concat } from "../../base/concat.js";
import { FormatError } from "../../base/errors.js";
import type { Stop, Task } from "../../base/task.js";
import { runInTurns } from "../../base/task.js";
import { Checker } from "../../checker/feed/checker.js";
import { DratCheck } from "../../checker/file/drat.js";
import { LratCheck } from "../../checker/file/lrat.js";
import { Recorder } from "../../checker/file/recorder.js";
import { ProofRefusal } from "../../checker/file/refusals.js";
import type { CheckThreads, Helpers } from "../../checker/file/shared/helpers.js";
import type { StepCheck, StepSettings } from "../../checker/file/step-check.js";
import {
  type AnyFormula,
  type Kernels,
  Refusal,
  SealedFormula,
  verifiedProof,
} from "../../checker/kernel/index.js";
import { Extracts } from "../../checker/trim/extracts.js";
import { InputClauses } from "../../checker/trim/input-clauses.js";
import type { PageStore } from "../../checker/trim/step-buffer.js";
import { StepBuffer } from "../../checker/trim/step-buffer.js";
import { TrimmedProof } from "../../checker/trim/trim.js";
import type { ProofFormat } from "../../proof/formats.js";
import { formatOfPath, hasHints, hasWitnesses, widened } from "../../proof/formats.js";
import { DETECTION_BYTES, detectProofFormat } from "../../proof/steps/detect.js";
import {
  foreignFormatOf,
  foreignProof,
  opensWithHeader,
  swappedFiles,
  unreadWitness,
} from "../../proof/steps/foreign.js";
import { Witnesses } from "../../proof/steps/witness.js";
import type { CheckProgress, CoreSize, DeletionCounts, ProofVerdict } from "./verdict.js";
import { placeIn, rejectionOf } from "./verdict.js";

const BYTES_PER_HINT = 3;

export interface CheckSettings
  extends Omit<StepSettings, "engine" | "mayHaveWitnesses" | "onIgnoredDeletion"> {
  readonly engine?: StepSettings["engine"] | undefined;
  /** What messages call the proof. Its ending may settle the format. */
  readonly name: string;
  /** Overrides what the content says. */
  readonly format?: Partial<ProofFormat> | undefined;
  readonly pages?: PageStore | undefined;
  readonly threads?: CheckThreads | undefined;
  readonly signal?: Stop | undefined;
  readonly onProgress?: ((progress: CheckProgress) => void) | undefined;
  /** Told of each deletion that has no effect: where it stands, and why. */
  readonly onWarning?: ((text: string) => void) | undefined;
  /** Called for a verified proof. The extracts are valid until its promise settles. */
  readonly onVerified?: ((extracts: Extracts) => Promise<void>) | undefined;
  /** Called for a verified proof. The core of an LRAT proof is known only with `onVerified`. */
  readonly onCore?: ((size: CoreSize) => void) | undefined;
}

/**
 * Chunks must be small enough to check between two turns of the event loop, and must not change afterwards.
 * The iterator is left open. A proof in a format that we do not check throws a FormatError.
 */
export async function checkChunks(
  unsealed: AnyFormula,
  chunks: AsyncIterator<Uint8Array>,
  settings: CheckSettings,
): Promise<ProofVerdict> {
  const formula = SealedFormula.of(unsealed);
  const { name, format: given, engine = "wasm" } = settings;
  const { prefix, rest, fault } = await readPrefix(chunks);
  if (fault && prefix.length === 0) return { status: "not verified", refusal: rejectionOf(fault, name) };
  const foreign = given?.format ? undefined : foreignFormatOf(prefix);
  if (foreign) throw foreignProof(name, foreign);
  const format = {
    ...detectProofFormat(prefix, prefix.length < DETECTION_BYTES, name, given?.encoding),
    ...given,
  };
  const isFormula = opensWithHeader(prefix);
  const onCore = isFormula ? undefined : settings.onCore;
  // DRAT can be read a second time. LRAT cannot, so there the file's name has the last word.
  const isSettled =
    given?.format || hasWitnesses(format) || (hasHints(format) && formatOfPath(name) === format.format);
  const check = new Check(formula, format, prefix, rest, {
    ...settings,
    engine,
    onCore,
    mayHaveWitnesses: !isSettled,
  });
  const verdict = await check.judge().finally(() => check.close());
  // A proof that was read as the formula refutes itself, before any of these bytes can be refused.
  if (isFormula && verdict.status !== "not verified") throw swappedFiles(name);
  if (!given?.format) check.throwIfUnreadWitness(verdict);
  if (check.verified) await settings.onVerified?.(check.verified);
  return verdict;
}

interface Opening {
  readonly prefix: Uint8Array;
  readonly rest: AsyncIterator<Uint8Array>;
  /** The error of a damaged archive. `rest` throws it later, since the proof may be complete before the damage. */
  readonly fault?: FormatError;
}

/** Reads enough of the proof to detect its format. */
async function readPrefix(chunks: AsyncIterator<Uint8Array>): Promise<Opening> {
  const parts: Uint8Array[] = [];
  try {
    for (let length = 0; length < DETECTION_BYTES; ) {
      const { done, value } = await chunks.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    return { prefix: concat(Uint8Array, parts), rest: chunks };
  } catch (fault) {
    if (!(fault instanceof FormatError)) throw fault;
    return { prefix: concat(Uint8Array, parts), rest: { next: () => Promise.reject(fault) }, fault };
  }
}

/** Gives a check all the steps of the proof. */
type Reading = (check: DratCheck) => Promise<void>;

/** 0 if there is no fault, or it has no place. */
const faultPlace = (verdict: ProofVerdict): number =>
  verdict.status === "not verified" ? (verdict.refusal.line ?? verdict.refusal.offset ?? 0) : 0;

class Check {
  /** The extracts of a verified proof, if they are wanted. */
  verified: Extracts | undefined;
  private steps: StepCheck | undefined;
  /** The threads of the stage that is under way. */
  private threads: Kernels | Helpers | undefined;

  constructor(
    private readonly formula: SealedFormula,
    private format: ProofFormat,
    private readonly prefix: Uint8Array,
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly settings: CheckSettings & Pick<StepSettings, "engine" | "mayHaveWitnesses">,
  ) {}

  async judge(): Promise<ProofVerdict> {
    if (hasHints(this.format)) return this.attempt(() => this.lrat());
    const buffer = new StepBuffer("latest first", this.settings.pages);
    let firstReading: Promise<void> | undefined;
    const plain = await this.attempt(() =>
      this.drat(buffer, (check) => {
        firstReading = this.feed(check);
        return firstReading;
      }),
    );
    const first = this.steps;
    if (!(first instanceof DratCheck && this.mayBeForWitness(plain))) return plain;
    // DRAT may repeat literals, so only its failure shows that they were witnesses.
    this.format = { ...this.format, format: widened(this.format.format, Witnesses.Assignments) };
    buffer.clear();
    const second = await this.attempt(() =>
      this.drat(buffer, async (check) => {
        await this.run(first.readAgain(check));
        // Malformed bytes that ended the first reading end this one too.
        if (!check.isRefuted) await firstReading;
      }),
    );
    const isBetter =
      second.status !== "not verified" || this.steps?.isRefuted || faultPlace(second) > faultPlace(plain);
    return isBetter ? second : plain;
  }

  private async attempt(check: () => Promise<ProofVerdict>): Promise<ProofVerdict> {
    try {
      return await check();
    } catch (error) {
      const format = this.formatRead();
      return {
        status: "not verified",
        ...format,
        ...this.deletions(),
        refusal: rejectionOf(error, this.settings.name, format),
      };
    }
  }

  /** What the steps have turned out to be. Binary LSR is never a guess, since its deletions are read in another way. */
  private formatRead(): ProofFormat {
    const { format, encoding } = this.format;
    const most =
      hasHints(this.format) && encoding === "binary" ? Witnesses.Assignments : Witnesses.Substitutions;
    return { format: widened(format, Math.min(this.steps?.witnesses ?? Witnesses.None, most)), encoding };
  }

  /** Whether the proof may have failed because a witness was read as literals. */
  private mayBeForWitness(verdict: ProofVerdict): boolean {
    const place = this.steps?.unreadWitnessAt;
    if (place === undefined || verdict.status === "verified") return false;
    return verdict.status !== "not verified" || !verdict.refusal.lemma || place <= faultPlace(verdict);
  }

  private async lrat(): Promise<ProofVerdict> {
    const { formula, settings } = this;
    // A listener hears of each deletion before the next step is read, which would leave threads idle.
    const checker = settings.onWarning ? new Checker(formula, settings.engine) : this.newChecker();
    await this.run(checker.load());
    const buffer = settings.onVerified ? new StepBuffer("earliest first", settings.pages) : undefined;
    const recorder = buffer && new Recorder(buffer, formula.clauseCount);
    const check = new LratCheck(checker, this.format, this.stepSettings(), recorder);
    this.steps = check;
    await this.feed(check, () => checker.keepUp()).catch(async (error) => {
      // An invalid step before the malformed bytes is the earlier fault.
      if (error instanceof FormatError || error instanceof ProofRefusal) await this.run(check.settle());
      throw error;
    });
    await this.run(check.settle());
    const verdict = await this.verdictOf(checker, check);
    if (!buffer || verdict.status !== "verified") return verdict;
    if (!check.isComplete) this.citeEmptyInput(buffer);
    const extracts = await this.run(this.extracts(buffer));
    const { proof } = extracts;
    settings.onCore?.({
      clauses: formula.clauseCount,
      coreClauses: extracts.coreIds().length,
      lemmas: checker.checkedLemmas + (check.isComplete ? 0 : 1),
      coreLemmas: proof.lemmas,
      coreRatLemmas: proof.ratIds.length,
      resolutionSteps: proof.hints,
    });
    this.verified = extracts;
    return verdict;
  }

  private async drat(buffer: StepBuffer, read: Reading): Promise<ProofVerdict> {
    const { formula, settings } = this;
    this.close();
    const helpers = settings.threads?.elaborators();
    this.threads = helpers;
    const check = new DratCheck(formula.copy(), this.format, buffer, this.stepSettings(), helpers);
    this.steps = check;
    await this.elaborate(check, read).catch(check.explainFailure);
    const proof = await this.run(TrimmedProof.of(buffer, formula.clauseCount, settings.everyStep === true));
    const checker = await this.run(this.confirm(proof));
    const verdict = await this.verdictOf(checker, check);
    if (verdict.status !== "verified") return verdict;
    let extracts: Extracts | undefined;
    if (settings.onVerified) {
      extracts = settings.everyStep
        ? await this.run(this.extracts(buffer))
        : new Extracts(formula.copy(), proof, checker.ratLemmas > 0);
    }
    if (settings.onCore) {
      const clauses = formula.clauseCount;
      const core =
        extracts?.proof ??
        (settings.everyStep ? await this.run(TrimmedProof.of(buffer, clauses, false)) : proof);
      settings.onCore({
        clauses,
        coreClauses: extracts?.coreIds().length ?? core.countUsed(1, clauses),
        lemmas: check.lemmasRead + 1,
        // Higher ids are those of the units that the elaborator adds, and of its empty clause.
        coreLemmas: core.countUsed(clauses + 1, clauses + check.lemmaCount) + 1,
        coreRatLemmas: proof.ratIds.filter((id) => core.uses(id)).length,
        resolutionSteps: core.hints,
      });
    }
    this.verified = extracts;
    return verdict;
  }

  /** Reads a DRAT proof, and finds its hints. */
  private async elaborate(check: DratCheck, read: Reading): Promise<void> {
    const { onProgress, everyStep } = this.settings;
    const findHints = (): Promise<void> =>
      this.run(check.elaborate((share) => onProgress?.({ stage: "elaborating", share })));
    await this.run(check.load());
    await read(check).catch(async (error) => {
      // Like any other bytes after the conflict, the end of a damaged archive does not matter.
      if (error instanceof FormatError && check.isRefuted) return;
      // An invalid lemma before the malformed bytes is the earlier fault.
      if (everyStep && (error instanceof FormatError || error instanceof ProofRefusal)) await findHints();
      throw error;
    });
    await findHints();
  }

  /** A proof with hints is read only once, so one whose witnesses were taken for literals gets no verdict. */
  throwIfUnreadWitness(verdict: ProofVerdict): void {
    const { steps, format } = this;
    if (
      hasHints(format) &&
      verdict.status === "not verified" &&
      verdict.refusal.lemma &&
      this.mayBeForWitness(verdict)
    )
      throw unreadWitness(placeIn(this.settings.name, format, steps?.unreadWitnessAt ?? 0));
  }

  /** The counts for the steps read so far. A refusal reports them too, since an ignored deletion may be its cause. */
  private deletions(): DeletionCounts {
    const { absentDeletions = 0, ignoredDeletions = 0 } = this.steps ?? {};
    return { absentDeletions, ignoredDeletions };
  }

  close(): void {
    this.threads?.close?.();
  }

  private stepSettings(): StepSettings {
    const { name, onWarning } = this.settings;
    return {
      ...this.settings,
      onIgnoredDeletion:
        onWarning && ((place, cause) => onWarning(`${placeIn(name, this.format, place)}: ${cause}`)),
    };
  }

  private async feed(check: StepCheck, keepUp?: () => Task<void>): Promise<void> {
    for (let chunk = this.prefix, bytes = 0; ; ) {
      check.push(chunk);
      if (keepUp) await this.run(keepUp());
      bytes += chunk.length;
      this.settings.onProgress?.({ stage: "reading", bytes });
      const next = check.isComplete ? undefined : await this.chunks.next();
      if (!next || next.done) return check.finish();
      chunk = next.value;
    }
  }

  private async verdictOf(checker: Checker, check: StepCheck): Promise<ProofVerdict> {
    const counts = {
      ...this.formatRead(),
      checkedLemmas: checker.checkedLemmas,
      ratLemmas: checker.ratLemmas,
      ...this.deletions(),
    };
    try {
      return { ...verifiedProof(this.formula, await this.run(checker.refute())), ...counts };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (this.settings.everyStep) return { status: "derivation", ...counts };
      throw new ProofRefusal(`${error.message}: it may be truncated`, { place: check.place() });
    }
  }

  private newChecker(lratBytes?: number): Checker {
    this.close();
    const kernels = this.settings.threads?.kernels(this.formula, lratBytes);
    this.threads = kernels;
    return new Checker(this.formula, this.settings.engine, kernels);
  }

  private *confirm(proof: TrimmedProof): Task<Checker> {
    const checker = this.newChecker(BYTES_PER_HINT * proof.hints);
    yield* proof.confirm(checker, (share) => this.settings.onProgress?.({ stage: "confirming", share }));
    return checker;
  }

  /** Trimming is not trusted, so the kernel checks the trimmed proof before anything is written. */
  private *extracts(buffer: StepBuffer): Task<Extracts> {
    const proof = yield* TrimmedProof.of(buffer, this.formula.clauseCount, false);
    const checker = yield* this.confirm(proof);
    verifiedProof(this.formula, yield* checker.refute());
    return new Extracts(this.formula.copy(), proof, checker.ratLemmas > 0);
  }

  /** An LRAT proof of a formula that holds the empty clause need not mention it. */
  private citeEmptyInput(buffer: StepBuffer): void {
    const { formula } = this;
    const hints = Int32Array.of(new InputClauses(formula.copy()).firstEmpty() ?? 0);
    buffer.push(Math.max(buffer.highestId, formula.clauseCount) + 1, new Int32Array(0), hints);
  }

  private run<Result>(task: Task<Result>): Promise<Result> {
    return runInTurns(task, this.settings.signal);
  }
}
