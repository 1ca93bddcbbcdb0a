// One run from a formula to an answer. The engine works in slices; after each, its new proof
// steps go to the proof's writer and to the kernel, which has the formula from the caller.

import type { VerifiedRefutation } from "../checker/kernel/lrat.js";
import { LratKernel } from "../checker/kernel/lrat.js";
import type { VerifiedModel } from "../checker/kernel/model.js";
import { checkModel } from "../checker/kernel/model.js";
import { checkStepLog } from "../checker/live.js";
import type { ProofFormat } from "../proof/detect.js";
import { LimitError } from "../proof/errors.js";
import type { Formula } from "../proof/formula.js";
import { Output } from "../solver/engine.js";
import type { EngineHandle, EngineName } from "../solver/host/handle.js";
import { Numbering } from "../solver/host/numbering.js";
import type { Onlooker } from "../solver/host/onlooker.js";
import { startEngine } from "../solver/host/start.js";
import type { Options } from "../solver/options.js";
import { Outcome } from "../solver/search/search.js";
import type { Answer, Finding, RunStatistics } from "./answer.js";
import { ABORTED, statisticsOf } from "./answer.js";
import { auditor } from "./audit.js";
import type { Task } from "./task.js";
import { isAbort } from "./task.js";

export interface ProofTarget extends ProofFormat {
  /** Gets whole steps only. The bytes are lent for the duration of the call. */
  write(bytes: Uint8Array): void;
}

export interface SolveSettings {
  readonly options: Options;
  readonly engine: EngineName;
  readonly check: boolean;
  readonly conflictLimit?: number | undefined;
  readonly proof?: ProofTarget | undefined;
  /** Whether to hold each conflict to the definitions. It takes the place of any onlooker. */
  readonly audit?: boolean | undefined;
  /** With one, the plain build runs. */
  readonly onlooker?: Onlooker | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onNotice?: ((text: string) => void) | undefined;
  /** Called after each slice of the search. */
  readonly onProgress?: ((statistics: () => RunStatistics) => void) | undefined;
}

const SLICE_MILLISECONDS = 10;
const MIN_SLICE_TICKS = 10_000;
const MAX_SLICE_TICKS = 400_000;

/** Throws a Refusal if the kernel does not accept the engine's answer, or any step toward it. */
export function* solving(formula: Formula, settings: SolveSettings): Task<Answer> {
  let run: Run | undefined;
  let finding: Finding;
  try {
    const numbering = yield* Numbering.of(formula);
    const kernel = settings.check ? yield* LratKernel.load(formula) : undefined;
    run = new Run(formula, numbering, kernel, settings);
    yield* run.load();
    finding = yield* run.conclude(yield* run.search());
  } catch (error) {
    if (!isAbort(error, settings.signal)) throw error;
    finding = ABORTED;
  }
  return { ...finding, engine: run?.engine.name ?? settings.engine, statistics: statisticsOf(run?.engine) };
}

function outputFor({ check, proof }: SolveSettings): number {
  const format = proof === undefined ? 0 : proof.format === "lrat" ? Output.Lrat : Output.Drat;
  return (check ? Output.StepLog : 0) | format | (proof?.encoding === "binary" ? Output.Binary : 0);
}

/**
 * A tick takes many times longer once a formula outgrows the cache, so slices follow the clock.
 * The run stays deterministic: where the engine pauses has no effect on it.
 */
function nextSlice(ticks: number, milliseconds: number): number {
  const wanted = ticks * Math.min(SLICE_MILLISECONDS / milliseconds, 2);
  return Math.max(MIN_SLICE_TICKS, Math.min(wanted, MAX_SLICE_TICKS));
}

const certifies = (evidence: VerifiedModel | VerifiedRefutation | undefined): boolean =>
  evidence !== undefined;

class Run {
  readonly engine: EngineHandle;

  constructor(
    private readonly formula: Formula,
    private readonly numbering: Numbering,
    private readonly kernel: LratKernel | undefined,
    private readonly settings: SolveSettings,
  ) {
    const setup = {
      variables: numbering.names.length,
      clauses: formula.clauseCount,
      literals: formula.literals.length - formula.clauseCount,
      output: outputFor(settings),
      options: settings.options,
      onlooker: settings.audit ? auditor(settings.options) : settings.onlooker,
    };
    this.engine = startEngine(settings.engine, setup, (text) => settings.onNotice?.(text));
    this.engine.names().set(numbering.names);
  }

  *load(): Task<void> {
    const { literals } = this.formula;
    for (let start = 0; start < literals.length; ) {
      const inbox = this.engine.inbox();
      const batch = literals.subarray(start, start + inbox.length);
      this.numbering.translate(batch, inbox);
      this.engine.load(batch.length);
      this.passOnSteps();
      start += batch.length;
      yield;
    }
  }

  *search(): Task<Outcome> {
    const { engine, settings } = this;
    for (let ticks = MIN_SLICE_TICKS; ; ) {
      const start = performance.now();
      const outcome = engine.run(ticks, settings.conflictLimit ?? Number.POSITIVE_INFINITY);
      if (outcome !== Outcome.Paused) engine.finish();
      this.passOnSteps();
      if (outcome !== Outcome.Paused) return outcome;
      ticks = nextSlice(ticks, performance.now() - start);
      settings.onProgress?.(() => statisticsOf(engine));
      yield;
    }
  }

  *conclude(outcome: Outcome): Task<Finding> {
    if (outcome === Outcome.Unsatisfiable)
      return { status: "unsat", certified: certifies(this.kernel?.conclude()) };
    if (outcome === Outcome.Satisfiable) {
      const model = this.numbering.model(this.engine.values());
      const evidence = this.settings.check ? yield* checkModel(this.formula, model) : undefined;
      return { status: "sat", certified: certifies(evidence), model };
    }
    if (outcome === Outcome.IdLimit) throw new LimitError("the run has used up its 2,147,483,647 clause ids");
    return { status: "unknown", certified: false, reason: "conflict limit" };
  }

  /** The writer comes first, so that a refused step is in the file to be looked at. */
  private passOnSteps(): void {
    this.settings.proof?.write(this.engine.proofBytes());
    if (this.kernel) checkStepLog(this.kernel, this.engine.stepLog());
    this.engine.clearOutput();
  }
}
