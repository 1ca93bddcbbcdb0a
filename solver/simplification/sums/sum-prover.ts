// Adds up parity or cardinality constraints that the clauses imply, and proves the sum: the one way in which
// Gaussian elimination and counting reach the proof. Every constraint and every partial sum gets a decision diagram
// whose nodes are extension variables, as in Bryant, Biere and Heule (2022), and all of it is deleted afterwards.
//
// A sum must be contradictory, or else a parity constraint on one or two variables.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap } from "../../../wasm/multimap.js";
import { Sorter } from "../../../wasm/sorter.js";
import { ASSERTING, invariant } from "../../../wasm/target.js";
import { negated, positive, variableOf } from "../../state/literal.js";
import type { Proof } from "../../state/proof.js";
import type { Budget } from "../budget.js";
import type { Constraints } from "./constraints.js";
import type { Job } from "./job.js";
import { Linear } from "./linear.js";
import type { Path } from "./path.js";
import { NeighbourPlanner, Plan, planBySides } from "./plan.js";
import { PlanProof } from "./plan-proof.js";

export class SumProver implements Job {
  private readonly summands: Linear[] = [];
  /** The variables in the order of the diagrams, which is that of their first appearance, and their ranks. */
  private readonly variables: IntStack = new IntStack();
  private readonly ranks: MultiMap = new MultiMap();
  private readonly sorter: Sorter = new Sorter();
  private planner: NeighbourPlanner | null = null;
  private planProof: PlanProof | null = null;

  /** What it proves goes to `conclusions`: clauses, each with its id in place of a bound. */
  constructor(
    private readonly isParity: boolean,
    private readonly maxCost: f64,
    private readonly conclusions: Constraints,
    private readonly proof: Proof,
    private readonly path: Path,
    private readonly budget: Budget,
  ) {}

  /** Adds `weight` times a constraint that bounds its true literals from below, or gives their parity. */
  add(from: Constraints, constraint: i32, weight: i32): void {
    this.addSummand(from, constraint, false, from.bound(constraint), weight);
  }

  /** Adds a constraint that bounds its true literals from above. */
  addAtMost(from: Constraints, constraint: i32): void {
    const leastFalse = from.size(constraint) - from.bound(constraint);
    if (leastFalse > 0) this.addSummand(from, constraint, true, leastFalse, 1);
  }

  /** To be called once all are added. A sum that is too costly is dropped. */
  step(): boolean {
    const planner = this.planner;
    const planProof = this.planProof;
    if (planProof) return planProof.step();
    if (!planner) this.planner = new NeighbourPlanner(new Plan(this.summands, this.budget), this.budget);
    else if (!planner.plan.isComplete() && planner.plan.cost <= this.maxCost) planner.step();
    else return this.beginProof(planner.plan);
    return true;
  }

  private beginProof(byNeighbours: Plan): boolean {
    let plan = byNeighbours;
    if (!this.isParity) {
      const bySides = new Plan(this.summands, this.budget);
      planBySides(bySides);
      if (bySides.cost < plan.cost) plan = bySides;
    }
    if (plan.cost > this.maxCost || !this.proof.variables.hasRoomFor(plan.cost)) return false;
    const sum = plan.nodes[plan.root()];
    if (ASSERTING)
      invariant(sum.isContradictory() || (this.isParity && sum.size <= 2), "a sum has a conclusion");
    this.planProof = new PlanProof(
      plan,
      this.variables,
      this.conclusions,
      this.proof,
      this.path,
      this.budget,
    );
    return true;
  }

  private addSummand(from: Constraints, constraint: i32, isNegated: boolean, bound: i32, weight: i32): void {
    const sorter = this.sorter;
    sorter.clear();
    for (let index = 0; index < from.size(constraint); index++) {
      const literal = from.literal(constraint, index);
      sorter.add(this.termOf(isNegated ? negated(literal) : literal), 0);
    }
    sorter.sort();
    const summand = new Linear(this.isParity, bound * weight);
    for (let index = 0; index < sorter.size; index++) summand.append(sorter.key(index), weight);
    this.summands.push(summand);
    this.budget.charge(8 + summand.size);
  }

  private termOf(literal: i32): i32 {
    const variable = variableOf(literal);
    if (!this.ranks.has(variable)) {
      this.ranks.add(variable, this.variables.size);
      this.variables.push(variable);
    }
    return positive(this.ranks.value(this.ranks.first(variable))) | (literal & 1);
  }
}
