// Bounds and models from the linear relaxation of the stated constraints, in turns with the other searches. Branch and
// bound finds them. A solver of its own proves each constraint that a bound uses, and the kernel's `LinearBound` checks
// the sums. So a wrong constraint only ends this search.

import type { Task } from "../base/task.js";
import type { Optimum, Terms } from "../checker/kernel/index.js";
import type { Linear } from "../encode/stated.js";
import type { Case } from "./branch-and-bound.js";
import { BranchAndBound } from "./branch-and-bound.js";
import { LinearProgram } from "./linear-program.js";
import type { Series } from "./series.js";

export interface LinearProblem {
  readonly rows: readonly Linear[];
  readonly objective: Terms;
  /** No clause and no term of the objective has a later one. */
  readonly lastVariable: number;
}

/** The simplex method's operations that take as long as a tick of the solver. */
const WORK_PER_TICK = 10;
/** Small problems are done before the first turn. */
const MIN_TURN_TICKS = 5e5;
/** Its work in a turn, as a multiple of that of the other calls, and the work in which that share halves. */
const PROMISING = { share: 8, halfLife: 8e9 };
const AT_ROOT = { share: 2, halfLife: 4e8 };
const DOUBTFUL = { share: 1, halfLife: 1e8 };
const MIN_SHARE = 1 / 16;
/** The search is promising if it has closed so much of the first gap, and either a proof is due or its nodes are cheap. */
const PROMISING_PART = 0.9;
const CHEAP_NODE_WORK = 2e7;
/** A constraint whose proof has taken so many conflicts is likely to take far more. */
const STUCK_CONFLICTS = 10_000;
const ROWS_BETWEEN_PAUSES = 4096;
const SLICE_WORK = 2e6;
const SLICE_CONFLICTS = 1000;
const WORK_PER_TERM = 200;
/** A bound that leaves a gap is proved only once the work has grown by this factor since the last. */
const WORK_BETWEEN_PROOFS = 4;
/** The magnitudes in a sum are scaled to this, which leaves room to round them. */
const MAX_MAGNITUDE = 2 ** 50;

const magnitudeOf = (terms: Terms): number => terms.reduce((sum, [weight]) => sum + Math.abs(weight), 0);

/** What the join can take of a row. A variable that the clauses lack is free, and so counts with its better value. */
function usablePart(row: Linear, lastVariable: number): Linear[] {
  if (magnitudeOf(row.terms) + Math.abs(row.least) > MAX_MAGNITUDE) return [];
  const free = row.terms.filter(([, literal]) => Math.abs(literal) > lastVariable);
  if (free.length === 0) return [row];
  const terms = row.terms.filter(([, literal]) => Math.abs(literal) <= lastVariable);
  return [{ terms, least: free.reduce((least, [weight]) => least - Math.max(0, weight), row.least) }];
}

export class LinearSearch {
  /** It outlasts the turns, so a stop is never thrown into it. */
  private readonly task = this.search();
  private isOver = false;
  private readonly firstBound: number;
  private ticksAtLastTurn = 0;
  private program: LinearProgram | undefined;
  private tree: BranchAndBound | undefined;
  private allowedWork = 0;
  private isProving = false;
  private isStuck = false;
  /** That of the join, and of trying proposals. */
  private otherWork = 0;
  private proposal: Int32Array | undefined;
  private readonly rows: Linear[] = [];
  /** By row. */
  private readonly breaches = new Map<number, number>();

  /** `prover` must be a series on a solver of its own. */
  constructor(
    private readonly problem: LinearProblem,
    private readonly optimum: Optimum,
    private readonly join: ReturnType<Optimum["boundLinearly"]>,
    private readonly series: Series,
    private readonly prover: Series,
    private readonly listeners: { onBetter(): void; onBound(): void },
  ) {
    [this.firstBound] = optimum.lowerBounds;
  }

  *takeTurn(): Task<void> {
    const { optimum, series, prover } = this;
    const earned = series.ticks - this.ticksAtLastTurn;
    if (earned < MIN_TURN_TICKS) return;
    // What it overspends in one turn, it lacks in the next.
    this.allowedWork += this.share * WORK_PER_TICK * earned;
    while (!this.isOver && this.work < this.allowedWork) {
      if (optimum.gap <= 0 || series.conflictsLeft <= 0) break;
      prover.conflictsLeft = series.conflictsLeft;
      this.isOver = this.task.next().done === true;
      series.conflictsLeft = prover.conflictsLeft;
      if (this.proposal) yield* this.offer(this.proposal);
      yield;
    }
    this.ticksAtLastTurn = series.ticks;
  }

  private get share(): number {
    const { program, tree, firstBound, work } = this;
    if (this.isStuck || (tree?.nodes && tree.bound < this.optimum.lowerBounds[0])) return MIN_SHARE;
    const isPromising =
      program &&
      tree &&
      tree.bound - firstBound >= PROMISING_PART * (this.best - firstBound) &&
      (this.isProving || program.work < CHEAP_NODE_WORK * tree.nodes);
    const { share, halfLife } = isPromising ? PROMISING : tree?.nodes ? DOUBTFUL : AT_ROOT;
    return Math.max(MIN_SHARE, share / 2 ** Math.floor(work / halfLife));
  }

  private get work(): number {
    return (this.program?.work ?? 0) + this.otherWork + WORK_PER_TICK * this.prover.ticks;
  }

  private get best(): number {
    return this.optimum.lowerBounds[0] + this.optimum.gap;
  }

  /** The literals are only preferred, so the solver mends whatever the relaxation could not see. */
  private *offer(literals: Int32Array): Task<void> {
    const { optimum, series } = this;
    this.proposal = undefined;
    const question = optimum.formula.assuming(Int32Array.from(optimum.assumptions));
    const answer = yield* series.solve(question, SLICE_CONFLICTS, literals);
    this.otherWork += WORK_PER_TICK * series.lastEffort.ticks;
    if (answer.status === "sat" && optimum.offer(series.evidence)) this.listeners.onBetter();
  }

  private *search(): Task<void> {
    const { rows, objective, lastVariable } = this.problem;
    for (const [index, row] of rows.entries()) {
      this.rows.push(...usablePart(row, lastVariable));
      if (index % ROWS_BETWEEN_PAUSES === 0) yield;
    }
    const program = yield* LinearProgram.of(this.rows, objective);
    const tree = new BranchAndBound(program);
    [this.program, this.tree] = [program, tree];
    for (let provedAt = 0, pausedAt = 0; !tree.isDone; ) {
      this.proposal = yield* tree.step(this.best, program.work + SLICE_WORK);
      if (this.proposal || program.work > pausedAt + SLICE_WORK) {
        pausedAt = program.work;
        yield;
      }
      const target = Math.min(tree.bound, this.best);
      const isDue = target === this.best || tree.isDone || this.work > WORK_BETWEEN_PROOFS * provedAt;
      if (!isDue || target <= this.optimum.lowerBounds[0] || target === Infinity) continue;
      this.isProving = true;
      if (!(yield* this.prove(tree, target))) return;
      this.isProving = false;
      provedAt = this.work;
    }
  }

  /** Returns false if the constraints that it would take do not follow from the clauses. */
  private *prove(tree: BranchAndBound, target: number): Task<boolean> {
    const { join, breaches } = this;
    if (magnitudeOf(this.problem.objective) > MAX_MAGNITUDE) return false;
    const unproved: number[] = [];
    for (const { multipliers } of tree.cases(target))
      for (const row of multipliers.keys()) {
        if (breaches.has(row)) continue;
        const { terms, least } = this.rows[row];
        breaches.set(row, yield* join.addConstraint(terms, least));
        unproved.push(breaches.get(row) as number);
      }
    for (const breach of unproved) if (!(yield* this.refute(breach, STUCK_CONFLICTS))) return false;
    const claim = join.claimBelow(target);
    for (const each of tree.cases(target)) {
      if (!this.exclude(claim, each, target)) return false;
      yield;
    }
    if (!(yield* this.refute(claim))) return false;
    if (target <= this.optimum.lowerBounds[0]) return true;
    join.raise(claim, this.prover.evidence);
    this.listeners.onBound();
    return true;
  }

  /** Rounds the multipliers to whole numbers, on as fine a scale as keeps the sum exact. */
  private exclude(claim: number, { cube, bound, multipliers }: Case, target: number): boolean {
    const [{ rows }, { objective }] = [this, this.problem];
    let magnitude = bound < Infinity ? magnitudeOf(objective) + 2 * Math.abs(target - 1) : 0;
    this.otherWork += WORK_PER_TERM * objective.length;
    for (const [row, multiplier] of multipliers) {
      magnitude += multiplier * (magnitudeOf(rows[row].terms) + 2 * Math.abs(rows[row].least));
      this.otherWork += WORK_PER_TERM * rows[row].terms.length;
    }
    const scale = Math.floor(MAX_MAGNITUDE / Math.max(1, magnitude));
    const whole = Array.from(
      multipliers,
      ([row, multiplier]) => [Math.floor(scale * multiplier), this.breaches.get(row) as number] as const,
    );
    return this.join.exclude(claim, cube, bound < Infinity ? scale : 0, whole);
  }

  private *refute(literal: number, stuckAfter = Infinity): Task<boolean> {
    const { prover, join } = this;
    for (let conflicts = 0; ; conflicts += SLICE_CONFLICTS) {
      this.isStuck = conflicts >= stuckAfter;
      const answer = yield* prover.solve(join.formula.assuming(Int32Array.of(literal)), SLICE_CONFLICTS);
      if (answer.status !== "unknown") return answer.status === "unsat";
    }
  }
}
