// Gaussian elimination over the formula's XORs, one connected system at a time. An inconsistent system is refuted.
// A consistent one yields the units and equivalences that it implies, and, if XORs are most of the formula, phases.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { toFloat } from "../../../wasm/target.js";
import type { Phases } from "../../search/phases.js";
import { Phase } from "../../search/phases.js";
import { Random } from "../../search/random.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { Inquiry } from "../sums/inquiry.js";
import type { Job } from "../sums/job.js";
import type { SumProver } from "../sums/sum-prover.js";
import { Triangle } from "./triangle.js";
import type { XorFinder } from "./xor-finder.js";
import { XorSystem } from "./xor-system.js";

const TICKS_PER_XOR: f64 = 20;
/** The search has no chance with a large formula of almost nothing but XORs, so elimination may take seconds. */
const ALMOST_ALL: f64 = 0.9;
const ALMOST_ALL_TICKS: f64 = 2e8;
/** What the units and equivalences of one run may take, and what the plan for one of them may cost. */
const FACT_TICKS: f64 = 5e5;
const MAX_FACT_COST: f64 = 2e4;

enum Stage {
  Begin,
  List,
  NextSystem,
  Peel,
  Eliminate,
  Facts,
}

export class Gauss implements Job {
  private stage: Stage = Stage.Begin;
  private readonly triangle: Triangle;
  private readonly system: XorSystem;
  private readonly random: Random = new Random(0);
  private hasSkipped: boolean = false;
  /** From the way in which a variable varies between solutions to the system's first variable that does so. */
  private readonly representatives: MultiMap = new MultiMap();
  private nextVariable: i32 = 0;
  private readonly fact: IntStack = new IntStack();
  private factsEndAt: f64 = Infinity;

  constructor(
    private readonly finder: XorFinder,
    private readonly inquiry: Inquiry,
    private readonly trail: Trail,
    private readonly phases: Phases,
    private readonly statistics: Statistics,
  ) {
    const triangle = new Triangle(finder.xors, trail.variables, inquiry.budget);
    this.triangle = triangle;
    this.system = new XorSystem(finder.xors, triangle, trail.variables, inquiry.budget);
  }

  step(): boolean {
    if (this.stage === Stage.Begin) this.begin();
    else if (this.stage === Stage.List) {
      if (!this.triangle.listNextRow()) this.stage = Stage.NextSystem;
    } else if (this.stage === Stage.NextSystem) {
      if (!this.triangle.beginNext()) return this.end();
      this.stage = Stage.Peel;
    } else if (this.stage === Stage.Peel) {
      if (!this.triangle.step()) this.beginElimination();
    } else if (this.stage === Stage.Eliminate) {
      if (!this.system.step()) this.endElimination();
    } else if (this.nextVariable < this.triangle.variables.size && this.wantsFacts())
      this.seekFact(this.triangle.variables.get(this.nextVariable++));
    else this.stage = Stage.NextSystem;
    return true;
  }

  private begin(): void {
    const xors = this.finder.xors.count;
    this.statistics.xors += xors;
    this.inquiry.budget.extend(TICKS_PER_XOR * toFloat(xors));
    if (this.areXorsAtLeast(ALMOST_ALL)) this.inquiry.budget.extend(ALMOST_ALL_TICKS);
    this.stage = Stage.List;
  }

  private areXorsAtLeast(share: f64): boolean {
    return (
      this.finder.xorClauses > 0 && toFloat(this.finder.xorClauses) >= share * toFloat(this.finder.clauses)
    );
  }

  private beginElimination(): void {
    const isAffordable = this.system.begin();
    if (!isAffordable) this.hasSkipped = true;
    this.stage = isAffordable ? Stage.Eliminate : Stage.NextSystem;
  }

  private endElimination(): void {
    const variables = this.triangle.variables;
    this.stage = Stage.NextSystem;
    if (this.system.isInconsistent) {
      this.hasSkipped = true;
      this.addSummands(this.inquiry.beginRefutation(true));
      return;
    }
    this.system.solve(this.random);
    if (this.areXorsAtLeast(ALMOST_ALL)) {
      for (let index = 0; index < variables.size; index++) {
        const variable = variables.get(index);
        this.phases.set(variable, (this.system.values[variable] & 1) === 1 ? Phase.True : Phase.False);
      }
    }
    if (this.triangle.rows.size + this.triangle.checks.size === 1) return;
    this.representatives.clear();
    this.nextVariable = 0;
    this.stage = Stage.Facts;
  }

  /** Those that rest on assumptions would be of little use, and a model needs none. */
  private wantsFacts(): boolean {
    const isUseful = this.trail.decisionLevel === 0 && !this.areXorsAtLeast(1);
    return isUseful && this.inquiry.mayProveSums() && this.statistics.ticks < this.factsEndAt;
  }

  /** A variable that never varies is a unit, and two that vary alike are equivalent, unless by chance. */
  private seekFact(variable: i32): void {
    const variation = this.system.values[variable] >> 1;
    const entry = this.representatives.first(variation);
    this.inquiry.budget.chargeWords(4);
    if (variation !== 0 && entry === NO_ENTRY) {
      this.representatives.add(variation, variable);
      return;
    }
    this.fact.clear();
    this.fact.push(variable);
    if (variation !== 0) this.fact.push(this.representatives.value(entry));
    if (!this.system.explain(this.fact) || this.system.summands.size === 1) return;
    if (this.factsEndAt === Infinity) {
      this.factsEndAt = this.statistics.ticks + FACT_TICKS;
      this.inquiry.budget.extend(FACT_TICKS);
    }
    this.addSummands(this.inquiry.beginFact(MAX_FACT_COST));
  }

  private addSummands(prover: SumProver): void {
    const summands = this.system.summands;
    for (let index = 0; index < summands.size; index++) prover.add(this.finder.xors, summands.get(index), 1);
    this.statistics.summedXors += summands.size;
  }

  private end(): boolean {
    if (this.areXorsAtLeast(ALMOST_ALL)) this.phases.aimAtSaved();
    this.inquiry.hasModel = this.areXorsAtLeast(1) && !this.hasSkipped;
    return false;
  }
}
