// Gaussian elimination on the formula's XORs, one connected system at a time, with a sparse phase and then a dense
// one. An inconsistent system is refuted by the sum of the XORs that gives 0 = 1. For a consistent one, it proves the
// implied units and equivalences that are cheap to prove. If XORs are almost all of the formula, a solution of the
// system also becomes the saved phases.

import { IntStack } from "../../../wasm/int-stack.js";
import { MultiMap, NO_ENTRY } from "../../../wasm/multimap.js";
import { ASSERTING, invariant, toFloat } from "../../../wasm/target.js";
import type { Phases } from "../../search/phases.js";
import { Phase } from "../../search/phases.js";
import { Random } from "../../search/random.js";
import type { Trail } from "../../state/trail.js";
import type { Statistics } from "../../statistics.js";
import type { ReasoningRun } from "../sums/reasoning-run.js";
import type { Resumable } from "../sums/resumable.js";
import type { SumProver } from "../sums/sum-prover.js";
import { DenseElimination } from "./dense-elimination.js";
import { SparseElimination } from "./sparse-elimination.js";
import type { XorFinder } from "./xor-finder.js";

const TICKS_PER_XOR: f64 = 20;
/**
 * If this share of the clauses belongs to XORs, the search has little chance with a large formula. Elimination then
 * gets enough ticks to run for seconds.
 */
const ALMOST_ALL: f64 = 0.9;
const ALMOST_ALL_TICKS: f64 = 2e8;
/** The ticks that one run may spend on units and equivalences, and the most that the sum tree of one may cost. */
const IMPLIED_XOR_TICKS: f64 = 5e5;
const MAX_IMPLIED_XOR_COST: f64 = 2e4;

enum Stage {
  Begin,
  Index,
  NextSystem,
  Sparse,
  Dense,
  ImpliedXors,
}

export class GaussianElimination implements Resumable {
  private stage: Stage = Stage.Begin;
  private readonly sparse: SparseElimination;
  private readonly dense: DenseElimination;
  private readonly random: Random = new Random(0);
  /** Whether some system was too large or inconsistent, so that the phases are no model. */
  private hasUnsolvedSystem: boolean = false;
  /** From a signature to the system's first variable that has it. */
  private readonly representatives: MultiMap = new MultiMap();
  private nextVariable: i32 = 0;
  /** The variables of the unit or equivalence that is being tested. */
  private readonly candidate: IntStack = new IntStack();
  private impliedXorsEndAt: f64 = Infinity;

  constructor(
    private readonly finder: XorFinder,
    private readonly run: ReasoningRun,
    private readonly trail: Trail,
    private readonly phases: Phases,
    private readonly statistics: Statistics,
  ) {
    const sparse = new SparseElimination(finder.xors, trail.variables, run.budget);
    this.sparse = sparse;
    this.dense = new DenseElimination(finder.xors, sparse, trail.variables, run.budget);
  }

  step(): boolean {
    if (this.stage === Stage.Begin) this.begin();
    else if (this.stage === Stage.Index) {
      if (!this.sparse.indexNextRow()) this.stage = Stage.NextSystem;
    } else if (this.stage === Stage.NextSystem) {
      if (!this.sparse.beginNext()) return this.end();
      this.stage = Stage.Sparse;
    } else if (this.stage === Stage.Sparse) {
      if (!this.sparse.step()) this.beginDense();
    } else if (this.stage === Stage.Dense) {
      if (!this.dense.step()) this.endDense();
    } else if (this.nextVariable < this.sparse.variables.size && this.wantsImpliedXors())
      this.seekImpliedXor(this.sparse.variables.get(this.nextVariable++));
    else this.stage = Stage.NextSystem;
    return true;
  }

  private begin(): void {
    const xors = this.finder.xors.count;
    this.statistics.xors += xors;
    this.run.budget.extend(TICKS_PER_XOR * toFloat(xors));
    if (this.areXorsAtLeast(ALMOST_ALL)) this.run.budget.extend(ALMOST_ALL_TICKS);
    this.stage = Stage.Index;
  }

  /** Whether at least this share of the clauses belongs to XORs. */
  private areXorsAtLeast(share: f64): boolean {
    return (
      this.finder.xorClauses > 0 && toFloat(this.finder.xorClauses) >= share * toFloat(this.finder.clauses)
    );
  }

  private beginDense(): void {
    const isAffordable = this.dense.begin();
    if (!isAffordable) this.hasUnsolvedSystem = true;
    this.stage = isAffordable ? Stage.Dense : Stage.NextSystem;
  }

  private endDense(): void {
    const variables = this.sparse.variables;
    this.stage = Stage.NextSystem;
    if (this.dense.isInconsistent) {
      this.hasUnsolvedSystem = true;
      this.addSummands(this.run.beginRefutation(true));
      return;
    }
    this.dense.solve(this.random);
    if (this.areXorsAtLeast(ALMOST_ALL)) {
      for (let index = 0; index < variables.size; index++) {
        const variable = variables.get(index);
        this.phases.set(variable, (this.dense.values[variable] & 1) === 1 ? Phase.True : Phase.False);
      }
    }
    if (this.sparse.rows.size + this.sparse.deferredRows.size === 1) return;
    this.representatives.clear();
    this.nextVariable = 0;
    this.stage = Stage.ImpliedXors;
  }

  /**
   * Units and equivalences are not sought under assumptions, where they would be of little use, nor in a formula of
   * XORs alone, which has its model already.
   */
  private wantsImpliedXors(): boolean {
    const isUseful = this.trail.decisionLevel === 0 && !this.areXorsAtLeast(1);
    return isUseful && this.run.mayProveSums() && this.statistics.ticks < this.impliedXorsEndAt;
  }

  /**
   * A variable with signature 0 had the same value in all sampled solutions, so it is probably a unit. Two with the
   * same signature are probably equivalent, up to sign. `findSum` settles it. A result that is one of the XORs is in
   * the formula already.
   */
  private seekImpliedXor(variable: i32): void {
    const signature = this.dense.values[variable] >> 1;
    const entry = this.representatives.first(signature);
    this.run.budget.chargeWords(4);
    if (signature !== 0 && entry === NO_ENTRY) {
      this.representatives.add(signature, variable);
      return;
    }
    this.candidate.clear();
    this.candidate.push(variable);
    if (signature !== 0) this.candidate.push(this.representatives.value(entry));
    if (!this.dense.findSum(this.candidate) || this.dense.summands.size === 1) return;
    if (this.impliedXorsEndAt === Infinity) {
      this.impliedXorsEndAt = this.statistics.ticks + IMPLIED_XOR_TICKS;
      this.run.budget.extend(IMPLIED_XOR_TICKS);
    }
    this.addSummands(this.run.beginImpliedXor(MAX_IMPLIED_XOR_COST));
  }

  private addSummands(prover: SumProver): void {
    const summands = this.dense.summands;
    if (ASSERTING) invariant(summands.size > 0, "a sum has a summand");
    for (let index = 0; index < summands.size; index++) prover.add(this.finder.xors, summands.get(index), 1);
    this.statistics.summedXors += summands.size;
  }

  private end(): boolean {
    if (this.areXorsAtLeast(ALMOST_ALL)) this.phases.aimAtSaved();
    this.run.hasModel = this.areXorsAtLeast(1) && !this.hasUnsolvedSystem;
    return false;
  }
}
