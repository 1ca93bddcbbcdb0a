// An engine and the kernel that watches it. The engine works in slices; after each, its new proof
// steps go to the proof's writer and to the kernel, which has the formula from the caller.

import { LimitError } from "../base/errors.js";
import type { Stop, Task } from "../base/task.js";
import type { VerifiedRefutation } from "../checker/kernel/lrat.js";
import { LratKernel } from "../checker/kernel/lrat.js";
import type { VerifiedModel } from "../checker/kernel/model.js";
import { checkModel } from "../checker/kernel/model.js";
import { checkStepLog } from "../checker/live/check-log.js";
import type { Claim } from "../checker/live/history.js";
import { History } from "../checker/live/history.js";
import type { Formula } from "../proof/formula.js";
import type { ProofFormat } from "../proof/steps/detect.js";
import { EngineOutput } from "../solver/engine.js";
import type { EngineHandle, EngineName } from "../solver/host/handle.js";
import { Numbering } from "../solver/host/numbering.js";
import { startEngine } from "../solver/host/start.js";
import type { TraceListener } from "../solver/host/trace.js";
import type { Options } from "../solver/options.js";
import { SearchResult } from "../solver/search-loop.js";
import { NO_LITERAL } from "../solver/state/literal.js";
import { auditor } from "../tools/audit.js";
import type { Finding } from "./answer.js";
import type { RunStatistics } from "./statistics.js";
import { statisticsOf } from "./statistics.js";

export interface ProofTarget extends ProofFormat {
  /** Gets whole steps only. The bytes are lent for the duration of the call. */
  write(bytes: Uint8Array): void;
}

export interface RunSettings {
  readonly options: Options;
  readonly engine: EngineName;
  readonly check: boolean;
  /** Only for a single call without assumptions. */
  readonly proof?: ProofTarget | undefined;
  /** Takes the step logs in the kernel's place, and with them the duty to certify a refutation. */
  readonly onSteps?: ((log: Int32Array) => void) | undefined;
  /** Whether more than one call may follow. */
  readonly isIncremental?: boolean | undefined;
  /** Whether to keep every step, for certificates. It needs `check`. */
  readonly keepsHistory?: boolean | undefined;
  /** Whether to hold each conflict to the definitions. It takes the place of any traceListener. */
  readonly audit?: boolean | undefined;
  /** With one, the plain build runs. */
  readonly traceListener?: TraceListener | undefined;
  readonly onNotice?: ((text: string) => void) | undefined;
}

export interface Query {
  readonly assumptions?: Int32Array | undefined;
  /** The conflicts that this call may add. */
  readonly conflictLimit?: number | undefined;
  readonly signal?: Stop | undefined;
  /** Called after each slice of the search. */
  readonly onProgress?: ((statistics: () => RunStatistics) => void) | undefined;
}

const NO_LITERALS = new Int32Array(0);
const LITERALS_PER_LOAD = 1 << 16;
const SLICE_MILLISECONDS = 5;
const MIN_SLICE_TICKS = 10_000;
const MAX_SLICE_TICKS = 200_000;

function outputFor({ check, proof, isIncremental }: RunSettings): number {
  const format = proof === undefined ? 0 : proof.format === "lrat" ? EngineOutput.Lrat : EngineOutput.Drat;
  return (
    (isIncremental ? EngineOutput.Incremental : 0) |
    (check ? EngineOutput.StepLog : 0) |
    format |
    (proof?.encoding === "binary" ? EngineOutput.Binary : 0)
  );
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

const outOfIds = (): LimitError => new LimitError("the run has used up its 2,147,483,647 clause ids");

function oppositePair(literals: Int32Array): Int32Array | undefined {
  const earlier = new Set<number>();
  for (const literal of literals) {
    if (earlier.has(-literal)) return Int32Array.of(-literal, literal);
    earlier.add(literal);
  }
  return undefined;
}

export class Run {
  readonly engine: EngineHandle;
  readonly history: History | undefined;
  /** What the latest unsatisfiable answer says. */
  claim: Claim | undefined;
  /** A run that was stopped while this held has only a part of its clauses. */
  isLoading = true;
  private namedVariables = 0;
  private loaded = { clauses: 0, literals: 0 };

  private constructor(
    formula: Formula,
    private readonly numbering: Numbering,
    private readonly kernel: LratKernel | undefined,
    private readonly settings: RunSettings,
  ) {
    const setup = {
      variables: numbering.names.size,
      clauses: formula.clauseCount,
      literals: formula.literals.length - formula.clauseCount,
      output: outputFor(settings),
      options: settings.options,
      traceListener: settings.audit ? auditor(settings.options) : settings.traceListener,
    };
    this.engine = startEngine(settings.engine, setup, (text) => settings.onNotice?.(text));
    this.history = settings.keepsHistory ? new History() : undefined;
  }

  static *start(formula: Formula, settings: RunSettings): Task<Run> {
    const numbering = new Numbering(formula.maxVariable, formula.literals.length);
    yield* numbering.extend(formula.literals);
    yield;
    const kernel = settings.check && !settings.onSteps ? yield* LratKernel.load(formula) : undefined;
    yield;
    return new Run(formula, numbering, kernel, settings);
  }

  *solve(formula: Formula, query: Query): Task<Finding> {
    const { engine, numbering } = this;
    const { assumptions = NO_LITERALS, conflictLimit } = query;
    yield* this.load(formula, assumptions);
    const opposites = oppositePair(assumptions);
    if (opposites) return this.refuted({ formula, core: opposites, id: undefined }, query);

    numbering.translate(assumptions, engine.inbox(assumptions.length));
    engine.assume(assumptions.length);
    const lastConflict =
      conflictLimit === undefined ? Infinity : engine.statistics().conflicts + conflictLimit;
    const outcome = yield* this.search(lastConflict, false, query.onProgress);
    if (outcome === SearchResult.ConflictLimit)
      return { status: "unknown", certified: false, reason: "conflict limit" };
    if (outcome === SearchResult.Satisfiable) {
      const model = numbering.model(engine.values());
      const evidence = this.settings.check ? yield* checkModel(formula, model, assumptions) : undefined;
      return { status: "sat", certified: certifies(evidence), model };
    }
    const blame = outcome === SearchResult.Failed ? engine.failed() : NO_LITERALS;
    const blamed = new Set(blame.map((literal) => -numbering.name(literal)));
    const core = assumptions.filter((literal) => blamed.delete(literal));
    return this.refuted({ formula, core, id: engine.finalId() }, query);
  }

  /** After a call that reached its conflict limit: the literal on which to split its assumptions, if any is open. */
  *split(): Task<number | undefined> {
    if ((yield* this.search(0, true)) !== SearchResult.Idle) return undefined;
    const literal = this.engine.split();
    return literal === NO_LITERAL ? undefined : this.numbering.name(literal);
  }

  private refuted(claim: Claim, query: Query): Finding {
    const { core, id = 0 } = claim;
    const evidence = core.length === 0 ? this.kernel?.conclude() : this.kernel?.concludeUnder(core, id);
    this.claim = claim;
    return { status: "unsat", certified: certifies(evidence), ...(query.assumptions && { core }) };
  }

  /** Hands over the clauses and variables that are new. `start` has given the first ones to all but the engine. */
  private *load(formula: Formula, assumptions: Int32Array): Task<void> {
    const { engine, numbering } = this;
    const isFirst = this.isLoading;
    const literals = formula.literals.subarray(this.loaded.literals);
    const clauses = formula.clauseCount - this.loaded.clauses;
    // With no conflicts to spend, so that a search that was aborted takes none from this call.
    if (!isFirst) yield* this.search(0, true);
    this.isLoading = true;
    numbering.reserve(formula.maxVariable, formula.literals.length);
    if (!isFirst) yield* numbering.extend(literals);
    yield* numbering.extend(assumptions);
    // A stop in a pause costs what was learned, so a few new clauses go in without one.
    const isLarge = literals.length > LITERALS_PER_LOAD;
    if (isLarge) yield;
    this.nameNewVariables();
    if (isLarge) yield;

    const firstId = engine.expect(clauses);
    if (firstId === 0) throw outOfIds();
    if (!isFirst && this.kernel) yield* this.kernel.extend(formula, this.loaded.literals, firstId);
    this.history?.addInputs(clauses);
    for (let start = 0; start < literals.length; start += LITERALS_PER_LOAD) {
      if (isLarge) yield;
      const batch = literals.subarray(start, start + LITERALS_PER_LOAD);
      numbering.translate(batch, engine.inbox(batch.length));
      engine.load(batch.length);
      this.passOnSteps();
    }
    this.loaded = { clauses: formula.clauseCount, literals: formula.literals.length };
    this.isLoading = false;
  }

  private nameNewVariables(): void {
    const { items, size } = this.numbering.names;
    if (size === this.namedVariables) return;
    this.engine.grow(size);
    this.engine.externalVariables().set(items.subarray(this.namedVariables, size), this.namedVariables);
    this.namedVariables = size;
  }

  private *search(
    lastConflict: number,
    stopsAtRoot: boolean,
    onProgress?: Query["onProgress"],
  ): Task<SearchResult> {
    const { engine } = this;
    for (let ticks = MIN_SLICE_TICKS; ; ) {
      const start = performance.now();
      const outcome = engine.run(ticks, lastConflict, stopsAtRoot);
      if (outcome !== SearchResult.Paused && this.settings.proof) engine.finish();
      this.passOnSteps();
      if (outcome === SearchResult.IdLimit) throw outOfIds();
      if (outcome !== SearchResult.Paused) return outcome;
      ticks = nextSlice(ticks, performance.now() - start);
      onProgress?.(() => statisticsOf(engine));
      yield;
    }
  }

  /** The writer comes first, so that a refused step is in the file to be looked at. */
  private passOnSteps(): void {
    this.settings.proof?.write(this.engine.proofBytes());
    if (this.kernel) checkStepLog(this.kernel, this.engine.stepLog(), this.history);
    else this.settings.onSteps?.(this.engine.stepLog());
    this.engine.clearOutput();
  }
}
