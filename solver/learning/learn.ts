// What the search does with a conflict: deduce a clause, shorten it, prove it, jump back to
// where it is unit, and assign its first literal.

import { IntStack } from "../../wasm/int-stack.js";
import type { Decider } from "../search/decide.js";
import type { Restarter } from "../search/restart.js";
import type { Clauses } from "../state/clauses.js";
import { variableOf } from "../state/literal.js";
import type { Proof } from "../state/proof.js";
import type { Trail } from "../state/trail.js";
import type { Watches } from "../state/watches.js";
import type { Statistics } from "../statistics.js";
import { Analyzer } from "./analyze.js";
import { Shortener } from "./shorten.js";

export class Learner {
  private readonly clause: IntStack = new IntStack();
  private readonly analyzer: Analyzer;
  private readonly shortener: Shortener;

  constructor(
    private readonly clauses: Clauses,
    private readonly watches: Watches,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly decider: Decider,
    private readonly restarter: Restarter,
    private readonly statistics: Statistics,
  ) {
    this.analyzer = new Analyzer(clauses, trail);
    this.shortener = new Shortener(clauses, trail, statistics);
  }

  learnFrom(conflict: i32): void {
    const clause = this.clause;
    const statistics = this.statistics;
    statistics.conflicts++;
    this.analyzer.deduce(conflict, clause);
    statistics.deducedLiterals += clause.size;
    statistics.ticks += this.analyzer.analyzed.size;
    const origin = this.shortener.shorten(clause);
    statistics.learnedLiterals += clause.size;
    const id = this.proof.derive(clause, conflict, origin);

    this.decider.noteConflict(this.analyzer.analyzed);
    this.restarter.noteGlue(this.shortener.glue);

    if (clause.size === 1) {
      this.decider.backtrack(0);
      this.trail.assignUnit(clause.get(0), id);
      return;
    }
    const assertionLevel = this.trail.level(variableOf(clause.get(1)));
    this.decider.backtrack(assertionLevel);
    const ref = this.clauses.allocate(clause, id, this.shortener.glue);
    this.watches.attach(ref);
    this.trail.assign(clause.get(0), assertionLevel, ref);
  }
}
