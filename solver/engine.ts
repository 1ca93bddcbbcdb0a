// The engine as its host drives it: declare the variables, load the clauses, then run in slices
// and take the output of each. Once it is idle, it can take more of both, and other assumptions.
// All that this file imports is compiled for both builds. Each public method is a call of both: the build
// derives the WebAssembly exports from them, and `wasm/exports.ts` says which types they may use.

import { additionMark, Encoder } from "../proof/steps/encoder.js";
import { StepLog } from "../proof/steps/log.js";
import { DratWriter, LratWriter } from "../proof/steps/writers.js";
import { IntStack } from "../wasm/int-stack.js";
import { ASSERTING, invariant } from "../wasm/target.js";
import type { ByteView, FloatView, IntView, UnsignedByteView } from "../wasm/views.js";
import { viewBytes, viewFloats, viewInts, viewUnsignedBytes } from "../wasm/views.js";
import type { Observer } from "./observer.js";
import type { Options } from "./options.js";
import { Blocker } from "./search/block.js";
import { Lookahead } from "./search/lookahead.js";
import type { SearchResult } from "./search-loop.js";
import { Search } from "./search-loop.js";
import { Restorer } from "./simplification/restore.js";
import type { Clauses } from "./state/clauses.js";
import { FIRST_CLAUSE } from "./state/clauses.js";
import { Loader } from "./state/loader.js";
import type { Proof } from "./state/proof.js";
import type { ReconstructionStack } from "./state/reconstruction.js";
import { State } from "./state/state.js";
import type { Trail } from "./state/trail.js";
import type { Statistics, StatisticsCopy } from "./statistics.js";
import { copyStatistics, newStatistics } from "./statistics.js";

/** Bits that say what the engine should produce. */
export enum EngineOutput {
  StepLog = 1,
  Drat = 2,
  Lrat = 4,
  Binary = 8,
  /** Keeps the proof able to take more clauses and other assumptions later. */
  Incremental = 16,
  /** The best learned clauses, for other engines. */
  Exports = 32,
  /** The proof is DSR in place of DRAT, or LSR in place of LRAT. */
  Sr = 64,
}

export class Engine {
  readonly counts: Statistics;
  readonly clauses: Clauses;
  readonly trail: Trail;
  readonly proof: Proof;
  readonly search: Search;
  /** The inbox: where the host puts the literals that a call is about. */
  private readonly input: IntStack = new IntStack();
  private readonly log: StepLog = new StepLog();
  private readonly encoder: Encoder;
  private readonly loader: Loader;
  private readonly reconstruction: ReconstructionStack;
  private readonly restorer: Restorer;
  private readonly blocker: Blocker;
  private readonly lookahead: Lookahead;
  private readonly lratWriter: LratWriter;

  /** The first three give the size of the first batch of clauses. */
  constructor(
    variables: i32,
    clauseCount: i32,
    literals: i32,
    output: i32,
    firstExtension: i32,
    options: Options,
    observer: Observer,
  ) {
    const statistics = newStatistics();
    const isIncremental = (output & EngineOutput.Incremental) !== 0;
    const state = new State(clauseCount, literals, isIncremental, options, statistics);
    const proof = state.proof;
    const search = new Search(state, observer);
    const loader = new Loader(
      state.clauses,
      state.watches,
      state.trail,
      proof,
      state.collector,
      search.decider,
    );
    const mark = additionMark((output & EngineOutput.Sr) !== 0, (output & EngineOutput.Lrat) !== 0);
    const encoder = new Encoder((output & EngineOutput.Binary) !== 0, mark);
    this.counts = statistics;
    this.clauses = state.clauses;
    this.trail = state.trail;
    this.proof = proof;
    this.search = search;
    this.encoder = encoder;
    this.loader = loader;
    this.reconstruction = state.reconstruction;
    this.restorer = new Restorer(state.reconstruction, loader, search.decider, statistics);
    this.blocker = new Blocker(state.clauses, state.watches, state.trail, proof, search.decider);
    this.lookahead = new Lookahead(
      state.clauses,
      state.trail,
      proof.variables,
      search.propagator,
      statistics,
    );
    this.lratWriter = new LratWriter(encoder, clauseCount);

    search.exchange.isExporting = (output & EngineOutput.Exports) !== 0;
    if ((output & EngineOutput.StepLog) !== 0) proof.listen(this.log, true);
    if ((output & EngineOutput.Lrat) !== 0) proof.listen(this.lratWriter, true);
    if ((output & EngineOutput.Drat) !== 0) proof.listen(new DratWriter(encoder), false);
    proof.variables.firstExtension = firstExtension;
    state.trail.grow(variables);
  }

  /** How many it has, extension variables included. */
  variables(): i32 {
    return this.trail.variables;
  }

  grow(variables: i32): void {
    this.trail.grow(variables);
  }

  /** The host writes there the number that each new variable has in the formula. */
  externalVariables(): IntView {
    return viewInts(this.proof.variables.externals, this.trail.variables);
  }

  /** Gives the inbox this size. The words that it had keep their values. */
  inbox(size: i32): IntView {
    this.input.resize(size);
    return this.input.view();
  }

  /** Reserves ids for the next clauses. Returns the first, or 0 if the ids would run out. */
  expect(clauses: i32): i32 {
    return this.loader.expect(clauses);
  }

  /** Straight after the first `expect`. The host has made the steps up to this id itself, with so many extension variables. */
  skipIds(latestId: i32, extensions: i32): void {
    if (extensions > 0) this.proof.variables.reserveExternal(extensions);
    this.proof.latestId = this.lratWriter.latestId = latestId;
  }

  /** Before the first `load`. Takes the lemma of one of those steps from the inbox, where NO_LITERAL closes it. */
  adopt(id: i32): void {
    this.loader.adopt(id, this.input.items, this.input.size);
  }

  load(count: i32): void {
    if (ASSERTING) invariant(count <= this.input.size, "the loaded literals are in the inbox");
    this.restorer.restore(this.input.items, count, false);
    this.loader.read(this.input.items, count);
  }

  /**
   * The inbox has so many assumptions, and then the literals of the constraint. Returns where an assumption stands that
   * negates an earlier one, or -1. Only after -1 may a run follow.
   */
  assume(count: i32, hasConstraint: boolean): i32 {
    if (ASSERTING) invariant(count <= this.input.size, "the assumptions are in the inbox");
    this.freeze();
    this.search.ask(this.input, count, hasConstraint);
    return this.search.assumptions.findClash();
  }

  /** When idle, in place of `run`. */
  propagate(): SearchResult {
    return this.search.propagateAssumptions();
  }

  run(ticks: f64, conflictLimit: f64, onlySettles: boolean): SearchResult {
    return this.search.run(ticks, conflictLimit, onlySettles);
  }

  /** By literal. */
  values(): ByteView {
    return viewBytes(this.trail.values, 2 * this.trail.variables);
  }

  /** The true literals, in the order in which they became so. */
  assigned(): IntView {
    return viewInts(this.trail.literals, this.trail.size);
  }

  /** How many of those are true for good. */
  fixed(): i32 {
    return this.trail.rootSize();
  }

  /** The indices of the failed assumptions, with or without the constraint. It overwrites the inbox. */
  failed(withConstraint: boolean): IntView {
    const assumptions = this.search.assumptions;
    assumptions.locate(withConstraint ? this.search.constraint.failed : assumptions.failed, this.input);
    return this.input.view();
  }

  /** The clauses by which those falsify the constraint. */
  constraintHints(): IntView {
    return this.search.constraint.hints.view();
  }

  /** Keeps the variables of the inbox's literals active for good. */
  freeze(): void {
    this.restorer.restore(this.input.items, this.input.size, true);
  }

  /** Makes the inbox's literals the preferred ones. */
  prefer(): void {
    this.freeze();
    this.search.decider.backtrack(0);
    this.search.preferences.replace(this.input);
  }

  /** Straight after a model: takes the inbox as the input clause of this id, which that model falsifies. */
  block(id: i32): void {
    this.blocker.block(this.input, id);
  }

  /** When idle: schedules a round of simplification, which the next run that only settles will do. */
  simplify(): void {
    this.search.simplifier.scheduleWhole();
  }

  /** When idle: puts the root's units and the irredundant clauses in the inbox, as in DIMACS. Returns its size. */
  listClauses(): i32 {
    const clauses = this.clauses;
    const variables = this.proof.variables;
    this.input.clear();
    for (let position = 0; position < this.trail.size; position++) {
      this.input.push(variables.externalLiteral(this.trail.literals[position]));
      this.input.push(0);
    }
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.isLearned(ref) || clauses.isGarbage(ref)) continue;
      for (let index = 0; index < clauses.size(ref); index++)
        this.input.push(variables.externalLiteral(clauses.literal(ref, index)));
      this.input.push(0);
    }
    return this.input.size;
  }

  /** Queues the inbox's records for the next time that the search is at the root. */
  importClauses(): void {
    this.search.exchange.imports.pushAll(this.input);
  }

  hasImports(): boolean {
    return this.search.exchange.hasImports();
  }

  /** Prepares to hold so many lemmas of an earlier run. Adds its extension variables, which stay active, and returns the first. */
  inherit(lemmas: i32, extensions: i32): i32 {
    this.search.reducer.resume(lemmas);
    const first = this.trail.variables;
    for (let added = 0; added < extensions; added++)
      this.reconstruction.freeze(this.proof.variables.addExtension());
    return first;
  }

  /** When idle: the literal on which to split the assumptions, or NO_LITERAL if there is none. */
  split(): i32 {
    this.search.decider.backtrack(0);
    return this.lookahead.split(this.search.assumptions.literals);
  }

  /** The id of the run's final clause: the empty one, or the one that negates the failed assumptions. */
  finalId(): i32 {
    return this.proof.isRefuted ? this.proof.emptyClauseId : this.search.assumptions.failedClauseId;
  }

  /** Writes the deletions that the LRAT writer has buffered. To be called at the end of a run. */
  finish(): void {
    this.lratWriter.writeDeletions();
  }

  stepLog(): IntView {
    return this.log.words.view();
  }

  proofBytes(): UnsignedByteView {
    return viewUnsignedBytes(this.encoder.bytes, this.encoder.size);
  }

  /** The learned clauses for other engines. */
  exported(): IntView {
    return this.search.exchange.exports.view();
  }

  /** Empties the step log, the proof's bytes and the exported clauses. */
  clearOutput(): void {
    this.log.words.clear();
    this.search.exchange.exports.clear();
    this.encoder.size = 0;
  }

  statistics(): StatisticsCopy {
    return copyStatistics(this.counts);
  }

  stepsByOrigin(): FloatView {
    return viewFloats(this.proof.stepsByOrigin, this.proof.stepsByOrigin.length);
  }
}
