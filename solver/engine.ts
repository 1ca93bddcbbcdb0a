// The engine as its host drives it: declare the variables, load the clauses, then run in slices
// and take the output of each. Once it is idle, it can take more of both, and other assumptions.
// All that this file imports is compiled for both builds.

import { Encoder } from "../proof/steps/encoder.js";
import { StepLog } from "../proof/steps/log.js";
import { DratWriter, LratWriter } from "../proof/steps/writers.js";
import { IntStack } from "../wasm/int-stack.js";
import { ASSERTING, invariant } from "../wasm/target.js";
import type { Observer } from "./observer.js";
import type { Options } from "./options.js";
import { Blocker } from "./search/block.js";
import { Lookahead } from "./search/lookahead.js";
import { Search } from "./search-loop.js";
import { Restorer } from "./simplification/restore.js";
import type { Clauses } from "./state/clauses.js";
import { FIRST_CLAUSE } from "./state/clauses.js";
import { Loader } from "./state/loader.js";
import type { Proof } from "./state/proof.js";
import type { ReconstructionStack } from "./state/reconstruction.js";
import { State } from "./state/state.js";
import type { Trail } from "./state/trail.js";
import type { Statistics } from "./statistics.js";
import { newStatistics } from "./statistics.js";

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
}

export class Engine {
  /** Where the host puts literals for `load` and `assume`. */
  readonly inbox: IntStack = new IntStack();
  readonly statistics: Statistics;
  readonly clauses: Clauses;
  readonly trail: Trail;
  readonly proof: Proof;
  readonly search: Search;
  readonly stepLog: StepLog = new StepLog();
  readonly encoder: Encoder;
  readonly loader: Loader;
  private readonly reconstruction: ReconstructionStack;
  private readonly restorer: Restorer;
  private readonly blocker: Blocker;
  private readonly lookahead: Lookahead;
  private readonly lratWriter: LratWriter;

  /** `clauseCount` and `literals` give the size of the first batch of clauses. */
  constructor(clauseCount: i32, literals: i32, output: i32, options: Options, observer: Observer) {
    const statistics = newStatistics();
    const isIncremental = (output & EngineOutput.Incremental) !== 0;
    const state = new State(clauseCount, literals, isIncremental, options, statistics);
    const proof = state.proof;
    const search = new Search(state, observer);
    const loader = new Loader(state.clauses, state.watches, state.trail, proof, state.collector);
    const encoder = new Encoder((output & EngineOutput.Binary) !== 0);
    this.statistics = statistics;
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
    if ((output & EngineOutput.StepLog) !== 0) proof.listen(this.stepLog, true);
    if ((output & EngineOutput.Lrat) !== 0) proof.listen(this.lratWriter, true);
    if ((output & EngineOutput.Drat) !== 0) proof.listen(new DratWriter(encoder), false);
  }

  load(count: i32): void {
    if (ASSERTING) invariant(count <= this.inbox.size, "the loaded literals are in the inbox");
    this.restorer.restore(this.inbox.items, count, false);
    this.loader.read(this.inbox.items, count);
  }

  assume(count: i32): void {
    if (ASSERTING) invariant(count <= this.inbox.size, "the assumptions are in the inbox");
    this.restorer.restore(this.inbox.items, count, true);
    this.search.assumptions.replace(this.inbox.items, count);
  }

  /** Keeps the variables of the inbox's literals active for good. */
  freeze(): void {
    this.restorer.restore(this.inbox.items, this.inbox.size, true);
  }

  /** Makes the inbox's literals the preferred ones. */
  prefer(): void {
    this.freeze();
    this.search.preferences.replace(this.inbox);
  }

  /** Straight after a model: takes the inbox as the input clause of this id, which that model falsifies. */
  block(id: i32): void {
    this.blocker.block(this.inbox, id);
  }

  /** When idle: schedules a round of simplification, which the next run that stops at the root will do. */
  simplify(): void {
    this.search.simplifier.scheduleWhole();
  }

  /** When idle: puts the root's units and the irredundant clauses in the inbox, as in DIMACS. Returns its size. */
  listClauses(): i32 {
    const clauses = this.clauses;
    const variables = this.proof.variables;
    this.inbox.clear();
    for (let position = 0; position < this.trail.size; position++) {
      this.inbox.push(variables.externalLiteral(this.trail.literals[position]));
      this.inbox.push(0);
    }
    for (let ref = FIRST_CLAUSE; ref < clauses.end; ref = clauses.next(ref)) {
      if (clauses.isLearned(ref) || clauses.isGarbage(ref)) continue;
      for (let index = 0; index < clauses.size(ref); index++)
        this.inbox.push(variables.externalLiteral(clauses.literal(ref, index)));
      this.inbox.push(0);
    }
    return this.inbox.size;
  }

  /** Queues the inbox's records for the next time that the search is at the root. */
  importClauses(): void {
    this.search.exchange.imports.pushAll(this.inbox);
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

  clearOutput(): void {
    this.stepLog.words.clear();
    this.search.exchange.exports.clear();
    this.encoder.size = 0;
  }
}
