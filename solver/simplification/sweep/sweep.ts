// SAT sweeping (Biere, Fazekas, Fleury and Froleyks): a local solver decides whether the clauses around a variable,
// the centre, fix any of their variables or make two of them equivalent. Its models rule out most candidates.
// An equivalence is applied at once, so that the two halves of a miter merge one gate after the other.

import { Origin } from "../../../proof/steps/origin.js";
import { IntStack } from "../../../wasm/int-stack.js";
import { ASSERTING, invariant, smaller } from "../../../wasm/target.js";
import type { Clauses } from "../../state/clauses.js";
import { IRREDUNDANT, NO_CLAUSE } from "../../state/clauses.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { ReconstructionStack } from "../../state/reconstruction.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Pass } from "../agenda.js";
import { Budget } from "../budget.js";
import type { Occurrences } from "../occurrences.js";
import { Tag } from "../occurrences.js";
import type { Prover } from "../prover.js";
import type { Subsumer } from "../subsume.js";
import { LemmaLog } from "./lemma-log.js";
import { GAVE_UP, LocalSolver, SATISFIED } from "./local-solver.js";
import { Neighbourhood } from "./neighbourhood.js";
import { Partition, Scope } from "./partition.js";

const SHARE: f64 = 0.05;
const FIRST_TICKS: f64 = 1e6;
/** What each unit or equivalence adds to the budget, so that sweeping goes on while it succeeds. */
const REWARD_TICKS: f64 = 5e4;
/** The most that rewards can add in one pass, as a multiple of its initial budget. */
const MAX_REWARDS: f64 = 8;
const FIRST_VARIABLES = 64;
const MAX_VARIABLES = 512;
const MAX_CONFLICTS = 100;
const MAX_URGENT_NEIGHBOURS = 32;

export class Sweeper implements Pass {
  private readonly budget: Budget;
  private readonly lemmas: LemmaLog;
  private readonly solver: LocalSolver;
  private readonly neighbourhood: Neighbourhood;
  private isFirst: boolean = true;
  private rewardsLeft: f64 = 0;
  /** Doubles each time that all variables have had their turn. */
  private maxVariables: i32 = FIRST_VARIABLES;
  private next: i32 = 0;
  /** The neighbours of variables that were just fixed or merged. They are swept before the others. */
  private readonly urgent: IntStack = new IntStack();
  private readonly partition: Partition;
  private readonly assumed: IntStack = new IntStack();

  constructor(
    private readonly clauses: Clauses,
    private readonly trail: Trail,
    private readonly proof: Proof,
    private readonly reconstruction: ReconstructionStack,
    private readonly occurrences: Occurrences,
    private readonly subsumer: Subsumer,
    private readonly prover: Prover,
    private readonly statistics: Statistics,
  ) {
    const lemmas = new LemmaLog(proof, prover, Origin.swept);
    const solver = new LocalSolver(MAX_VARIABLES, lemmas, statistics);
    this.budget = new Budget(statistics, SHARE);
    this.lemmas = lemmas;
    this.solver = solver;
    this.partition = new Partition(solver);
    this.neighbourhood = new Neighbourhood(clauses, trail, occurrences, solver, lemmas, statistics);
  }

  begin(): boolean {
    if (this.trail.isComplete() || (!this.isFirst && this.budget.earned() < 2 * this.occurrences.cost()))
      return false;
    this.occurrences.begin(Tag.Signature);
    this.budget.open(this.isFirst ? FIRST_TICKS : 0);
    this.rewardsLeft = MAX_REWARDS * this.budget.left();
    this.budget.extend(this.occurrences.cost());
    this.isFirst = false;
    this.subsumer.begin();
    this.lemmas.clear();
    return true;
  }

  step(): boolean {
    if (this.subsumer.catchUp()) return true;
    if (this.budget.isSpent()) return this.end();
    if (this.urgent.size > 0) this.sweep(this.urgent.pop(), Scope.Centre);
    else if (this.next < this.trail.variables) this.sweepNext();
    else {
      this.next = 0;
      this.maxVariables = smaller(2 * this.maxVariables, MAX_VARIABLES);
      return this.end();
    }
    return true;
  }

  private end(): boolean {
    this.budget.close(this.statistics.sweptUnits + this.statistics.sweptVariables);
    this.occurrences.end();
    return false;
  }

  /** A find changes the clauses, and may not be the only one, so the same centre comes again. */
  private sweepNext(): void {
    if (!this.sweep(this.next, Scope.Neighbourhood)) this.next++;
  }

  /** Returns whether it has fixed or merged a variable. */
  private sweep(centre: i32, scope: Scope): boolean {
    const occurrences = this.occurrences;
    if (occurrences.count(positive(centre)) === 0 || occurrences.count(negated(positive(centre))) === 0)
      return false;
    if (this.neighbourhood.isHub(centre)) return false;
    this.neighbourhood.gather(centre, this.maxVariables);
    this.assumed.clear();
    const result = this.solver.solve(this.assumed, MAX_CONFLICTS);
    if (result === SATISFIED) this.partition.begin(scope);
    // A neighbourhood without a model refutes the formula.
    else if (result !== GAVE_UP) this.lemmas.replay(result);
    const hasFound = result === SATISFIED && (this.findUnit() || this.findEquivalence());
    this.lemmas.clear();
    if (!hasFound) return false;
    this.rewardsLeft -= REWARD_TICKS;
    if (this.rewardsLeft > 0) this.budget.extend(REWARD_TICKS);
    return true;
  }

  private findUnit(): boolean {
    const constants = this.partition.constants;
    while (constants.size > 0) {
      const literal = constants.pop();
      const result = this.test(negated(literal), negated(literal));
      if (result === SATISFIED || result === GAVE_UP) continue;
      this.hurryNeighbours(variableOf(this.neighbourhood.engineLiteral(literal)));
      this.lemmas.replay(result);
      this.statistics.sweptUnits++;
      return true;
    }
    return false;
  }

  private findEquivalence(): boolean {
    const partition = this.partition;
    while (partition.hasPair()) {
      const isSwapped = !this.mayReplace(partition.first());
      const replaced = isSwapped ? partition.second() : partition.first();
      const kept = isSwapped ? partition.first() : partition.second();
      const forward = this.mayReplace(replaced) ? this.test(replaced, negated(kept)) : GAVE_UP;
      const backward = forward > SATISFIED ? this.test(negated(replaced), kept) : forward;
      if (backward === GAVE_UP) partition.dropSecond();
      if (backward === GAVE_UP || backward === SATISFIED) continue;
      const literal = this.neighbourhood.engineLiteral(replaced);
      this.hurryNeighbours(variableOf(literal));
      this.merge(literal, this.neighbourhood.engineLiteral(kept), forward, backward);
      return true;
    }
    return false;
  }

  /** A frozen variable would keep its equivalence, to be found again in every pass. */
  private mayReplace(local: i32): boolean {
    const variable = variableOf(this.neighbourhood.engineLiteral(local));
    return this.reconstruction.mayDeactivate(variable) && !this.neighbourhood.isHub(variable);
  }

  private hurryNeighbours(variable: i32): void {
    if (this.neighbourhood.isHub(variable)) return;
    const first = this.urgent.size;
    for (let literal = positive(variable); variableOf(literal) === variable; literal++) {
      for (let index = 0; index < this.occurrences.length(literal); index++)
        this.hurryVariablesOf(this.occurrences.clause(literal, index), first);
    }
  }

  /** Those that are urgent from index `first` on are not added again. */
  private hurryVariablesOf(ref: i32, first: i32): void {
    const urgent = this.urgent;
    for (
      let index = 0;
      index < this.clauses.size(ref) && urgent.size < first + MAX_URGENT_NEIGHBOURS;
      index++
    ) {
      const variable = variableOf(this.clauses.literal(ref, index));
      let at = first;
      while (at < urgent.size && urgent.get(at) !== variable) at++;
      if (at === urgent.size) urgent.push(variable);
    }
  }

  /** Solves under two assumptions. A model refines the partition. */
  private test(first: i32, second: i32): i32 {
    const solver = this.solver;
    this.assumed.clear();
    this.assumed.push(first);
    this.assumed.push(second);
    const result = solver.solve(this.assumed, MAX_CONFLICTS);
    if (result !== SATISFIED) return result;
    if (ASSERTING)
      invariant(solver.isTrue(first) && solver.isTrue(second), "a model satisfies the assumptions");
    this.budget.chargeWords(this.partition.refine());
    return result;
  }

  /** The two binary clauses stay out of the lists. Substitution deactivates the variable by them later. */
  private merge(replaced: i32, kept: i32, forwardId: i32, backwardId: i32): void {
    const forward = this.implication(replaced, kept, forwardId);
    const backward = this.implication(kept, replaced, backwardId);
    this.statistics.sweptVariables++;
    if (forward === NO_CLAUSE || backward === NO_CLAUSE) return;
    this.replace(replaced, kept, forward);
    this.replace(negated(replaced), negated(kept), backward);
    if (ASSERTING)
      invariant(
        this.proof.isRefuted || this.occurrences.frequency(variableOf(replaced)) === 0,
        "a merged variable is in no listed clause",
      );
    this.urgent.push(variableOf(kept));
  }

  private implication(from: i32, to: i32, id: i32): i32 {
    const prover = this.prover;
    const premise = this.lemmas.replay(id);
    if (premise !== NO_CLAUSE) prover.cite(premise);
    prover.includeImplication(from, to);
    const ref = prover.conclude(Origin.swept, IRREDUNDANT);
    if (ASSERTING && ref !== NO_CLAUSE) this.occurrences.unlisted++;
    return ref;
  }

  private replace(literal: i32, replacement: i32, implication: i32): void {
    const occurrences = this.occurrences;
    const prover = this.prover;
    for (let index = 0; index < occurrences.length(literal) && !this.proof.isRefuted; index++) {
      const ref = occurrences.clause(literal, index);
      if (this.clauses.isGarbage(ref)) continue;
      prover.cite(implication);
      prover.cite(ref);
      prover.includeAllBut(ref, literal);
      prover.include(replacement);
      this.subsumer.replaceWithLemma(ref, Origin.substituted);
    }
  }
}
