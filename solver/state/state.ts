// The parts that the techniques work on. This is only for wiring them up: each technique takes
// just the parts that it touches.

import type { Options } from "../options.js";
import type { Statistics } from "../statistics.js";
import { Clauses } from "./clauses.js";
import { Collector } from "./collector.js";
import { Proof } from "./proof.js";
import { ReconstructionStack } from "./reconstruction.js";
import { Trail } from "./trail.js";
import { Watches } from "./watches.js";

export class State {
  readonly clauses: Clauses;
  readonly trail: Trail;
  readonly watches: Watches;
  readonly proof: Proof;
  readonly collector: Collector;
  readonly reconstruction: ReconstructionStack;

  /** `clauseCount` and `literals` give the size of the first batch of clauses. */
  constructor(
    clauseCount: i32,
    literals: i32,
    isIncremental: boolean,
    readonly options: Options,
    readonly statistics: Statistics,
  ) {
    const clauses = new Clauses(clauseCount, literals);
    const trail = new Trail();
    const watches = new Watches(clauses, trail, clauseCount);
    const proof = new Proof(clauses, trail, statistics);
    this.clauses = clauses;
    this.trail = trail;
    this.watches = watches;
    this.proof = proof;
    this.collector = new Collector(clauses, watches, trail, statistics);
    this.reconstruction = new ReconstructionStack(clauses, trail, proof, isIncremental);
  }
}
