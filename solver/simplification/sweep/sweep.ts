// SAT sweeping (Biere, Fazekas, Fleury and Froleyks): a local solver decides whether the clauses
// around a variable fix it, or make it equivalent to another. Its models rule out most candidates.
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

const SHARE: f64 = 0.05;
const FIRST_TICKS: f64 = 1e6;
/** What each unit or equivalence adds to the budget, so that sweeping goes on while it succeeds. */
const REWARD_TICKS: f64 = 5e4;
/** The most that rewards can add in one pass, as a multiple of its initial budget. */
const MAX_REWARDS: f64 = 8;
const FIRST_VARIABLES = 64;
const MAX_VARIABLES = 512;
const MAX_CONFLICTS = 100;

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
  /** Local literals that have had the value of the centre's literal in each model so far. */
  private readonly candidates: IntStack = new IntStack();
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
    if (this.urgent.size > 0) this.sweep(this.urgent.pop());
    else if (this.next < this.trail.variables) this.sweep(this.next++);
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

  private sweep(variable: i32): void {
    const occurrences = this.occurrences;
    if (occurrences.count(positive(variable)) === 0 || occurrences.count(negated(positive(variable))) === 0)
      return;
    // A frozen variable would keep its equivalence, to be found again in every pass.
    if (this.neighbourhood.isHub(variable) || !this.reconstruction.mayDeactivate(variable)) return;
    this.neighbourhood.gather(variable, this.maxVariables);
    if (this.examine()) {
      this.rewardsLeft -= REWARD_TICKS;
      if (this.rewardsLeft > 0) this.budget.extend(REWARD_TICKS);
      for (let number = this.neighbourhood.adjacent - 1; number > 0; number--)
        this.urgent.push(this.neighbourhood.variables.get(number));
    }
    this.lemmas.clear();
  }

  /** Returns whether the centre turned out fixed, or equivalent to a candidate. */
  private examine(): boolean {
    const centre = positive(0);
    const candidates = this.candidates;
    candidates.clear();
    for (let literal = positive(1); literal < positive(this.solver.variables); literal++)
      candidates.push(literal);
    for (let sign = 0; sign < 2; sign++) {
      const result = this.test(centre ^ sign, centre ^ sign);
      if (result === GAVE_UP) return false;
      if (result === SATISFIED) continue;
      this.lemmas.replay(result);
      this.statistics.sweptUnits++;
      return true;
    }
    while (candidates.size > 0) {
      const other = candidates.get(0);
      const forward = this.test(centre, negated(other));
      const backward = forward > SATISFIED ? this.test(negated(centre), other) : forward;
      if (backward === GAVE_UP) return false;
      if (backward === SATISFIED) continue;
      this.merge(
        this.neighbourhood.engineLiteral(centre),
        this.neighbourhood.engineLiteral(other),
        forward,
        backward,
      );
      return true;
    }
    return false;
  }

  /** Solves under two assumptions. A model drops the candidates that differ from the centre in it. */
  private test(first: i32, second: i32): i32 {
    const solver = this.solver;
    const candidates = this.candidates;
    this.assumed.clear();
    this.assumed.push(first);
    this.assumed.push(second);
    const result = solver.solve(this.assumed, MAX_CONFLICTS);
    if (result !== SATISFIED) return result;
    if (ASSERTING)
      invariant(solver.isTrue(first) && solver.isTrue(second), "a model satisfies the assumptions");
    let kept = 0;
    for (let index = 0; index < candidates.size; index++) {
      if (solver.isTrue(candidates.get(index)) === solver.isTrue(positive(0)))
        candidates.set(kept++, candidates.get(index));
    }
    candidates.resize(kept);
    return result;
  }

  /** The two binary clauses stay out of the lists. Substitution deactivates the variable by them later. */
  private merge(centre: i32, other: i32, forwardId: i32, backwardId: i32): void {
    const forward = this.implication(centre, other, forwardId);
    const backward = this.implication(other, centre, backwardId);
    this.statistics.sweptVariables++;
    if (forward === NO_CLAUSE || backward === NO_CLAUSE) return;
    this.replace(centre, other, forward);
    this.replace(negated(centre), negated(other), backward);
    if (ASSERTING)
      invariant(
        this.proof.isRefuted || this.occurrences.frequency(variableOf(centre)) === 0,
        "a merged variable is in no listed clause",
      );
    this.urgent.push(variableOf(other));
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
