// Drives one engine. It works in slices; after each, its new proof steps go to the proof's writer and to the
// listener. What it comes to is only a claim, and it never sees more than a copy of the formula.

import { concat } from "../../base/concat.js";
import { LimitError } from "../../base/errors.js";
import type { Task } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { hasHints, isSr } from "../../proof/formats.js";
import { EXTENSION_RANGE, hasRoomForExtensions, NO_EXTENSIONS } from "../../proof/steps/extensions.js";
import { ProofWriter } from "../../proof/steps/proof-writer.js";
import { EngineOutput } from "../engine.js";
import { EngineWithFallback } from "../host/fallback.js";
import type { EngineHandle } from "../host/handle.js";
import { Numbering } from "../host/numbering.js";
import { SearchResult } from "../search-loop.js";
import { isNegative, NO_LITERAL, variableOf } from "../state/literal.js";
import type { HostSteps } from "../stated/sum-proof.js";
import { StatedSumProof } from "../stated/sum-proof.js";
import type { StatedSum } from "../stated/summands.js";
import type { BrokenSymmetry } from "../symmetry/breaker.js";
import type { Claim, Propagated, Refuted } from "./claim.js";
import { LastModel } from "./last-model.js";
import type { CallSettings, RunSettings } from "./settings.js";
import { statisticsOf } from "./statistics.js";

/** Hears of a run's clauses and steps, in order to have them checked. Any method may throw. */
export interface StepListener {
  /** Begins each call. The clauses by which the formula has grown take the ids from `firstId` on. */
  extend?(formula: SealedFormula, firstId: number): void;
  /** Comes before the first step, if some have a witness. */
  expectWitnesses?(): void;
  /** The log is lent for the duration of the call. */
  take(log: Int32Array): void;
  /** Comes in each pause, and may hold the search back. */
  keepUp?(): Task<void>;
}

export const WITHHELD_NOTICE =
  "found a refutation by parity or counting, but its proof needs RAT steps, which --rat (rat: true) allows; searching on";

const NO_LITERALS = new Int32Array(0);
const LITERALS_PER_LOAD = 1 << 16;
/** Elimination leaves equivalences and units for the other passes, and they leave it new candidates. */
const WHOLE_ROUNDS = 3;
const SLICE_MILLISECONDS = 5;
const MIN_SLICE_TICKS = 10_000;
const MAX_SLICE_TICKS = 200_000;
/** Calls may follow without end, so their recording may take only this much more than the formula does. */
const MAX_RECORDED_BYTES = 64 << 20;

function outputFor({ proof, isIncremental, exportsClauses }: RunSettings, logsSteps: boolean): number {
  const format = proof === undefined ? 0 : hasHints(proof) ? EngineOutput.Lrat : EngineOutput.Drat;
  return (
    (isIncremental ? EngineOutput.Incremental : 0) |
    (exportsClauses ? EngineOutput.Exports : 0) |
    (logsSteps ? EngineOutput.StepLog : 0) |
    format |
    (proof && isSr(proof) ? EngineOutput.Sr : 0) |
    (proof?.encoding === "binary" ? EngineOutput.Binary : 0)
  );
}

/**
 * A tick takes many times longer once a formula outgrows the cache, so slices follow the clock.
 * The run stays deterministic: where the engine pauses has no effect on it.
 */
function nextSlice(ticks: number, milliseconds: number): number {
  const wanted = Math.round(ticks * Math.min(SLICE_MILLISECONDS / milliseconds, 2));
  return Math.max(MIN_SLICE_TICKS, Math.min(wanted, MAX_SLICE_TICKS));
}

/** Extension variables follow the formula's own, unless the formula may still grow or get assumptions. */
export function firstExtensionFor(
  formula: SealedFormula,
  { options, isIncremental, phases }: RunSettings,
): number {
  if (!options.rat || !hasRoomForExtensions(formula.maxVariable)) return NO_EXTENSIONS;
  if (isIncremental || formula.assumptions()?.length) return EXTENSION_RANGE;
  const last =
    phases?.reduce((most, literal) => Math.max(most, Math.abs(literal)), formula.maxVariable) ??
    formula.maxVariable;
  return hasRoomForExtensions(last) ? last + 1 : NO_EXTENSIONS;
}

const outOfIds = (): LimitError => new LimitError("the run has used up its 2,147,483,647 clause ids");

export class Run {
  /** A run that was stopped while this held has only a part of its clauses. */
  isLoading = true;
  readonly model: LastModel;
  private readonly engines: EngineWithFallback;
  /** Whether the engine has no work under way, as after each result. */
  private isSettled = false;
  private hasPreferences = false;
  private hasNoticed = false;
  private loaded = { length: 0, clauseCount: 0 };

  private constructor(
    /** The latest one, which begins with all before it. */
    private formula: SealedFormula,
    readonly numbering: Numbering,
    private readonly settings: RunSettings,
    private readonly listener: StepListener | undefined,
  ) {
    const setup = {
      variables: numbering.externals.size,
      clauses: formula.clauseCount,
      literals: formula.length - formula.clauseCount,
      firstExtension: firstExtensionFor(formula, settings),
      output: outputFor(settings, listener !== undefined),
      options: settings.options,
      traceListener: settings.traceListener,
    };
    const inputs = {
      readWords: (start: number, into: Int32Array) =>
        numbering.translate(this.formula.read(start, into), into),
      externals: () => numbering.externals.view(),
    };
    const maxRecordedBytes = (): number =>
      settings.isIncremental ? MAX_RECORDED_BYTES + 4 * this.formula.length : Infinity;
    const onNotice = (text: string): void => settings.onNotice?.(text);
    this.engines = new EngineWithFallback(settings.engine, setup, inputs, maxRecordedBytes, onNotice);
    this.engine.externalVariables().set(numbering.externals.view());
    this.model = new LastModel(numbering);
  }

  /** The engine's size depends on the variables that occur, so they are numbered first. */
  static *start(formula: SealedFormula, settings: RunSettings, listener?: StepListener): Task<Run> {
    const batches = formula.batches(LITERALS_PER_LOAD);
    const numbering = yield* Numbering.of(batches, formula.maxVariable, formula.length);
    yield;
    return new Run(formula, numbering, settings, listener);
  }

  /** For reading. It may be another one after a pause. */
  get engine(): EngineHandle {
    return this.engines.current;
  }

  /** For changing the engine. `EngineWithFallback.perform` says what an action may do. */
  perform<Result>(action: (engine: EngineHandle) => Result): Task<Result> {
    return this.engines.perform(action);
  }

  *solve(formula: SealedFormula, call: CallSettings): Task<Claim> {
    const assumptions = formula.assumptions() ?? NO_LITERALS;
    const opposites = yield* this.ask(formula, assumptions, call.phases ?? NO_LITERALS, call.brokenSymmetry);
    return opposites ?? (yield* this.claim(assumptions, call));
  }

  /** Unit propagation alone. It rests on no more than the formula's clauses as long as the run has never searched. */
  *propagate(formula: SealedFormula): Task<Propagated> {
    const assumptions = formula.assumptions() ?? NO_LITERALS;
    const opposites = yield* this.ask(formula, assumptions, NO_LITERALS);
    if (opposites) return { refuted: opposites };
    if (!this.isSettled) yield* this.settle();
    const result = yield* this.perform((engine) => engine.propagate());
    this.passOnSteps();
    const refuted = this.refuted(result, assumptions);
    return refuted.hints ? { implied: this.externalLiterals(this.engine.assigned()), refuted } : { refuted };
  }

  /** Gives the engine all that the call is about. Assumptions that hold a literal and its negation fail at once. */
  private *ask(
    formula: SealedFormula,
    assumptions: Int32Array,
    phases: Int32Array,
    broken?: BrokenSymmetry,
  ): Task<Refuted | undefined> {
    const constraint = formula.constraint();
    const asked = constraint ? concat(Int32Array, [assumptions, constraint]) : assumptions;
    yield* this.load(formula, phases.length > 0 ? concat(Int32Array, [asked, phases]) : asked, broken);
    if (phases.length > 0 || this.hasPreferences) yield* this.perform(() => this.withInbox(phases).prefer());
    this.hasPreferences = phases.length > 0;
    const clash = yield* this.perform(() =>
      this.withInbox(asked).assume(assumptions.length, constraint !== undefined),
    );
    return clash < 0
      ? undefined
      : { status: "unsat", core: Int32Array.of(-assumptions[clash], assumptions[clash]) };
  }

  /** Keeps these variables active, so that a clause over them can block a model. */
  *freeze(formula: SealedFormula, variables: Int32Array): Task<void> {
    yield* this.load(formula, variables);
    yield* this.perform(() => this.withInbox(variables).freeze());
  }

  /** Straight after a model, and without assumptions. The formula has grown by one clause, which that model falsifies. */
  *solveBlocked(formula: SealedFormula, call: CallSettings): Task<Claim> {
    this.formula = formula;
    const id = yield* this.perform((engine) => engine.expect(1));
    if (id === 0) throw outOfIds();
    this.listener?.extend?.(formula, id);
    const clause = formula.words(this.loaded.length).subarray(0, -1);
    yield* this.perform(() => this.withInbox(clause).block(id));
    this.loaded = formula;
    return yield* this.claim(NO_LITERALS, call);
  }

  /** Only simplifies. Returns the clauses that are left, each closed by 0, unless that refutes the formula. */
  *simplify(formula: SealedFormula): Task<Int32Array | undefined> {
    yield* this.load(formula);
    for (let round = 0; (yield* this.settle()) === SearchResult.Idle; round++) {
      if (round === WHOLE_ROUNDS)
        return yield* this.perform((engine) => engine.inbox(engine.listClauses()).slice());
      yield* this.perform((engine) => engine.simplify());
    }
    return undefined;
  }

  private withInbox(literals: Int32Array): EngineHandle {
    this.numbering.translate(literals, this.engine.inbox(literals.length));
    return this.engine;
  }

  private *claim(assumptions: Int32Array, call: CallSettings): Task<Claim> {
    const { conflictLimit } = call;
    const lastConflict =
      conflictLimit === undefined ? Infinity : this.engine.statistics().conflicts + conflictLimit;
    const result = yield* this.search(lastConflict, false, call);
    if (result === SearchResult.ConflictLimit) return { status: "conflict limit" };
    if (result === SearchResult.Satisfiable)
      return { status: "sat", changes: this.model.update(this.engine) };
    return this.refuted(result, assumptions);
  }

  private refuted(result: SearchResult, assumptions: Int32Array): Refuted {
    const { engine } = this;
    if (result === SearchResult.Unsatisfiable)
      return { status: "unsat", core: NO_LITERALS, id: engine.finalId() };
    const withConstraint = result === SearchResult.ConstraintFailed;
    const core = engine.failed(withConstraint).map((index) => assumptions[index]);
    return withConstraint
      ? { status: "unsat", core, hints: engine.constraintHints().slice() }
      : { status: "unsat", core, id: engine.finalId() };
  }

  /** After a call that reached its conflict limit: the literal on which to split its assumptions, if any is open. */
  *split(): Task<number | undefined> {
    if ((yield* this.settle()) !== SearchResult.Idle) return undefined;
    const literal = yield* this.perform((engine) => engine.split());
    return literal === NO_LITERAL ? undefined : this.externalLiterals(Int32Array.of(literal))[0];
  }

  /** Hands the new clauses to the engine and the listener, and the new variables, those of `others` too. */
  *load(formula: SealedFormula, others: Int32Array = NO_LITERALS, broken?: BrokenSymmetry): Task<void> {
    const { numbering, loaded } = this;
    const { statedSum } = this.settings;
    this.formula = formula;
    const clauses = formula.clauseCount - loaded.clauseCount;
    // A stop in a pause costs what was learned, so a few new clauses go in without one.
    const isLarge = formula.length - loaded.length > LITERALS_PER_LOAD;
    if (!this.isLoading) {
      if (!this.isSettled) yield* this.settle();
      this.isLoading = true;
      numbering.reserve(formula.maxVariable, formula.length);
      if (clauses > 0) yield* this.addVariables(formula.batches(LITERALS_PER_LOAD, loaded.length), isLarge);
    }
    if (!numbering.knows(others)) yield* this.addVariables([others], others.length > LITERALS_PER_LOAD);
    if (isLarge) yield;

    const firstId = yield* this.perform((engine) => engine.expect(clauses));
    if (firstId === 0) throw outOfIds();
    this.listener?.extend?.(formula, firstId);
    if (broken) yield* this.adoptSymmetry(broken);
    else if (statedSum && firstId === 1) yield* this.adoptSum(statedSum);
    for (const batch of clauses > 0 ? formula.batches(LITERALS_PER_LOAD, loaded.length) : []) {
      if (isLarge) yield* this.pause();
      yield* this.perform(() => this.withInbox(batch).load(batch.length));
      this.passOnSteps();
    }
    this.loaded = formula;
    this.isLoading = false;
  }

  private adoptSymmetry({ steps, latestId, lemmas }: BrokenSymmetry): Task<void> {
    this.listener?.expectWitnesses?.();
    return this.adopt(steps, () => ({ latestId, extensions: 0, lemmas }));
  }

  private *adoptSum(sum: StatedSum): Task<void> {
    const { formula, settings } = this;
    const firstExtension = firstExtensionFor(formula, settings);
    if (firstExtension === NO_EXTENSIONS) return settings.onNotice?.(WITHHELD_NOTICE);
    const proof = new StatedSumProof(sum, formula.clauseCount, firstExtension, settings.options);
    yield* this.adopt(proof.pages(), () => proof.outcome());
  }

  /** Passes on steps that the host has made, and gives the engine their lemmas. */
  private *adopt(pages: Iterable<Int32Array>, outcome: () => HostSteps): Task<void> {
    const { proof } = this.settings;
    const writer = proof && new ProofWriter(proof, this.formula.clauseCount);
    for (const page of pages) {
      if (writer) proof.write(writer.encode(page));
      this.listener?.take(page);
      yield* this.pause();
    }
    const { latestId, extensions, lemmas } = outcome();
    yield* this.perform((engine) => engine.skipIds(latestId, extensions));
    for (const { id, literals } of lemmas)
      yield* this.perform(() => this.withInbox(Int32Array.from([...literals, 0])).adopt(id));
  }

  private *addVariables(batches: Iterable<Int32Array>, isLarge: boolean): Task<void> {
    const first = this.engine.variables();
    const added = yield* this.numbering.extend(batches, first);
    if (added.length === 0) return;
    if (isLarge) yield;
    yield* this.perform((engine) => engine.grow(first + added.length));
    this.engine.externalVariables().set(added, first);
  }

  private externalLiterals(literals: Int32Array): Int32Array {
    const externals = this.engine.externalVariables();
    return literals.map((literal) => (isNegative(literal) ? -1 : 1) * externals[variableOf(literal)]);
  }

  /** With no conflicts to spend, so that a search that was aborted takes none from this call. */
  private settle(): Task<SearchResult> {
    return this.search(0, true);
  }

  private *search(
    lastConflict: number,
    onlySettles: boolean,
    { onProgress, interlude }: CallSettings = {},
  ): Task<SearchResult> {
    this.isSettled = false;
    for (let ticks = MIN_SLICE_TICKS; ; ) {
      if (interlude) {
        const left = interlude.atTick - this.engine.statistics().ticks;
        if (left > 0) ticks = Math.min(ticks, left);
        else {
          yield* interlude.run(statisticsOf(this.engine));
          interlude = undefined;
        }
      }
      const start = performance.now();
      const result = yield* this.perform((engine) => engine.run(ticks, lastConflict, onlySettles));
      if (result !== SearchResult.Paused && this.settings.proof)
        yield* this.perform((engine) => engine.finish());
      this.passOnSteps();
      if (result === SearchResult.IdLimit) throw outOfIds();
      this.isSettled = result !== SearchResult.Paused;
      if (this.isSettled) return result;
      this.noticeWithheld();
      ticks = nextSlice(ticks, performance.now() - start);
      if (onProgress) yield* this.perform(() => onProgress(() => statisticsOf(this.engine)));
      yield* this.pause();
    }
  }

  private noticeWithheld(): void {
    const { options, onNotice } = this.settings;
    if (options.rat || !onNotice || this.hasNoticed || this.engine.statistics().withheldRefutations === 0)
      return;
    this.hasNoticed = true;
    onNotice(WITHHELD_NOTICE);
  }

  private *pause(): Task<void> {
    if (this.listener?.keepUp) yield* this.listener.keepUp();
    yield;
  }

  /** The writer comes first, so that a refused step is in the file to be looked at. */
  private passOnSteps(): void {
    this.settings.proof?.write(this.engine.proofBytes());
    this.listener?.take(this.engine.stepLog());
    this.engine.clearOutput();
  }
}
