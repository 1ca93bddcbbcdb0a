// The engine as its host drives it: name the variables, load the clauses, then run in slices
// and take the output of each. All that this file imports is compiled for both builds.

import { Encoder } from "../proof/encoder.js";
import { StepLog } from "../proof/step-log.js";
import { DratWriter, LratWriter } from "../proof/writers.js";
import type { Ints } from "../wasm/target.js";
import { newInts, smaller } from "../wasm/target.js";
import type { Observer } from "./observer.js";
import type { Options } from "./options.js";
import { Search } from "./search/search.js";
import { Clauses } from "./state/clauses.js";
import { Loader } from "./state/loader.js";
import { Proof } from "./state/proof.js";
import { Trail } from "./state/trail.js";
import { Watches } from "./state/watches.js";
import type { Statistics } from "./statistics.js";
import { newStatistics } from "./statistics.js";

/** Bits that say what the engine should produce. */
export enum Output {
  StepLog = 1,
  Drat = 2,
  Lrat = 4,
  Binary = 8,
}

const MAX_INBOX = 1 << 16;

export class Engine {
  /** Where the host puts literals for `load`. */
  readonly inbox: Ints;
  readonly statistics: Statistics;
  readonly clauses: Clauses;
  readonly trail: Trail;
  readonly proof: Proof;
  readonly search: Search;
  readonly stepLog: StepLog = new StepLog();
  readonly encoder: Encoder;
  private readonly loader: Loader;
  private readonly lratWriter: LratWriter;

  constructor(
    variables: i32,
    clauseCount: i32,
    literals: i32,
    output: i32,
    options: Options,
    observer: Observer,
  ) {
    const statistics = newStatistics();
    const clauses = new Clauses(clauseCount, literals);
    const trail = new Trail(variables);
    const proof = new Proof(clauses, trail, statistics, clauseCount);
    const encoder = new Encoder((output & Output.Binary) !== 0);
    this.inbox = newInts(smaller(literals + clauseCount, MAX_INBOX));
    this.statistics = statistics;
    this.clauses = clauses;
    this.trail = trail;
    this.proof = proof;
    this.search = new Search(
      clauses,
      new Watches(clauses, variables, clauseCount),
      trail,
      proof,
      observer,
      options,
      statistics,
    );
    this.encoder = encoder;
    this.loader = new Loader(clauses, trail, proof);
    this.lratWriter = new LratWriter(encoder, clauseCount);

    if ((output & Output.StepLog) !== 0) proof.listen(this.stepLog, true);
    if ((output & Output.Lrat) !== 0) proof.listen(this.lratWriter, true);
    if ((output & Output.Drat) !== 0) proof.listen(new DratWriter(encoder), false);
  }

  load(count: i32): void {
    this.loader.read(this.inbox, count);
  }

  /** Writes what was held back, at the end of a run. */
  finish(): void {
    this.lratWriter.writeDeletions();
  }

  clearOutput(): void {
    this.stepLog.words.clear();
    this.encoder.size = 0;
  }
}
