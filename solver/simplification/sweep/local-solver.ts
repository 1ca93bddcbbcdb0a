// A bare CDCL solver for a small part of the formula, made of second copies of the engine's own
// parts. Its variables are numbered as they join, and its decisions take random values.

import type { ProofListener } from "../../../proof/steps/listener.js";
import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { Analyzer } from "../../learning/analyze.js";
import { Cone } from "../../learning/cone.js";
import { Tiers } from "../../learning/tiers.js";
import { Assumptions } from "../../search/assume.js";
import { Random } from "../../search/random.js";
import { VmtfQueue } from "../../search/vmtf.js";
import { Clauses, FIRST_CLAUSE, IRREDUNDANT, NO_CLAUSE } from "../../state/clauses.js";
import { positive, variableOf } from "../../state/literal.js";
import { Proof } from "../../state/proof.js";
import { Propagator } from "../../state/propagate.js";
import { Trail } from "../../state/trail.js";
import { Watches } from "../../state/watches.js";
import type { Statistics } from "../../statistics.js";
import { newStatistics } from "../../statistics.js";

// What `solve` returns in place of the id of a clause.
export const SATISFIED = 0;
export const GAVE_UP = -1;

export class LocalSolver {
  variables: i32 = 0;
  private readonly effort: Statistics;
  private readonly clauses: Clauses;
  private readonly trail: Trail;
  private readonly watches: Watches;
  private readonly proof: Proof;
  private readonly propagator: Propagator;
  private readonly analyzer: Analyzer;
  private readonly assumptions: Assumptions;
  private readonly queue: VmtfQueue;
  private readonly random: Random = new Random(0);
  private readonly learned: IntStack = new IntStack();

  constructor(
    private readonly capacity: i32,
    listener: ProofListener,
    private readonly statistics: Statistics,
  ) {
    const effort = newStatistics();
    const clauses = new Clauses(0, 0);
    const trail = new Trail();
    const watches = new Watches(clauses, trail, 0);
    const proof = new Proof(clauses, trail, effort);
    this.effort = effort;
    this.clauses = clauses;
    this.trail = trail;
    this.watches = watches;
    this.proof = proof;
    this.propagator = new Propagator(clauses, watches, trail, proof, effort);
    this.analyzer = new Analyzer(clauses, trail, new Tiers());
    this.assumptions = new Assumptions(trail, proof, new Cone(clauses, trail), effort);
    this.queue = new VmtfQueue(trail);
    proof.listen(listener, true);
  }

  clear(): void {
    if (this.trail.variables === 0) this.trail.grow(this.capacity);
    this.variables = 0;
    this.clauses.truncate(FIRST_CLAUSE);
    this.trail.clear();
    this.watches.clear();
    this.proof.clear();
    this.queue.clear();
  }

  /** Returns the new variable's local number. The steps that the listener gets call it `external`. */
  addVariable(external: i32): i32 {
    if (ASSERTING) invariant(this.variables < this.capacity, "the local solver has room for the variable");
    this.proof.variables.externals[this.variables] = external;
    this.queue.enqueue(this.variables);
    return this.variables++;
  }

  /** Clauses are added before the first `solve`, and get their ids in order from 1. */
  addClause(literals: IntStack): void {
    if (ASSERTING)
      invariant(literals.size > 1 && this.trail.size === 0, "a new clause can be watched as it is");
    this.watches.attach(this.clauses.allocate(literals, this.proof.reserveIds(1), IRREDUNDANT));
  }

  /** Whether the literal is true in the model that the last `solve` found. */
  isTrue(literal: i32): boolean {
    if (ASSERTING) invariant(this.trail.size === this.variables, "a model is read only while it is there");
    return this.trail.isTrue(literal);
  }

  /** Returns SATISFIED, GAVE_UP, or the id of a clause that negates some of the assumptions. */
  solve(assumptions: IntStack, maxConflicts: i32): i32 {
    this.trail.backtrack(0);
    this.queue.releaseAll();
    this.assumptions.replace(assumptions.items, assumptions.size);
    const result = this.search(maxConflicts);
    this.statistics.ticks += this.effort.ticks;
    this.effort.ticks = 0;
    return result;
  }

  private search(maxConflicts: i32): i32 {
    const trail = this.trail;
    for (let conflicts = 0; !this.proof.isRefuted; ) {
      if (this.propagator.isDue()) {
        const conflict = this.propagator.propagate();
        if (conflict === NO_CLAUSE) continue;
        if (trail.decisionLevel === 0) this.proof.refute(conflict);
        else if (conflicts++ === maxConflicts) return GAVE_UP;
        else this.learnFrom(conflict);
      } else if (this.assumptions.isDue()) {
        if (!this.assumptions.decide()) return this.assumptions.failedClauseId;
      } else if (trail.size === this.variables) return SATISFIED;
      else trail.decide(positive(this.queue.best()) ^ this.random.below(2));
    }
    return this.proof.emptyClauseId;
  }

  private learnFrom(conflict: i32): void {
    const trail = this.trail;
    const learned = this.learned;
    this.analyzer.deduce(conflict, trail.decisionLevel, learned);
    this.effort.ticks += 2 * this.analyzer.analyzed.size;
    this.queue.bump(this.analyzer.analyzed);
    const id = this.proof.derive(learned, conflict, Origin.deduced);
    learned.reverse();
    trail.backtrack(this.placeSecondWatch());
    this.queue.releaseAll();
    if (learned.size === 1) {
      trail.assignUnit(learned.get(0), id);
      return;
    }
    const ref = this.clauses.allocate(learned, id, IRREDUNDANT);
    this.watches.attach(ref);
    trail.assign(learned.get(0), trail.decisionLevel, ref);
  }

  /** Moves the literal of the second highest level to the second place, and returns that level. */
  private placeSecondWatch(): i32 {
    const learned = this.learned;
    let highest = 0;
    for (let index = 1; index < learned.size; index++) {
      const literal = learned.get(index);
      const level = this.trail.level(variableOf(literal));
      if (level <= highest) continue;
      learned.set(index, learned.get(1));
      learned.set(1, literal);
      highest = level;
    }
    return highest;
  }
}
