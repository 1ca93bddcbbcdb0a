// Decides what the workers do. Hedges search the whole formula, as a single run would, and the others take cubes.
//
//   The end of the splitting is in sight   no hedge
//   It is promising, or on trial           one hedge
//   It is neither                          every thread is a hedge, and they share clauses. Redis keeps to one
//
// With the user's cubes there is no hedge.

import type { JobOutcome, Pool } from "../pool.js";
import type { SplitEstimate } from "./split-estimate.js";
import type { Cube, CubeTree } from "./tree.js";

/** A job that has no answer yet, or whose refutation waits to be checked. */
export interface PendingJob {
  readonly job: number;
  readonly cube: Cube;
  readonly budget: number | undefined;
  /** Whether it assumes only the user's cube, and not the whole path to it. */
  readonly isAbridged: boolean;
  /** Only the first answer to a job counts. */
  answer?: JobOutcome;
}

/** The user's cubes are handed out a few at a time, so that any number of them take little memory. */
const JOBS_PER_WORKER = 8;
/**
 * The path to a user's cube also negates cubes before it, so that no overlap is solved twice. With more such literals
 * than this, assuming them could cost more than the cube does, so it is first tried without them.
 */
const MAX_ADDED_LITERALS = 64;

function abridged({ given, depth }: Cube): number[] | undefined {
  return given?.whole && depth - given.whole.length > MAX_ADDED_LITERALS ? [...given.whole] : undefined;
}

export class Jobs {
  private readonly pending = new Map<number, PendingJob>();
  private hedges: number[] = [];
  /** The open cubes that have no job yet, the next one last. */
  private readonly frontier: Cube[];
  private isSplitting: boolean;
  private latestJob = 0;

  /** With a hedge, splitting begins once that has spent `cubeConflicts`. */
  constructor(
    private readonly pool: Pool,
    private readonly tree: CubeTree,
    private readonly estimate: SplitEstimate,
    private readonly mayHedge: boolean,
    private readonly cubeConflicts: number,
  ) {
    this.frontier = [...tree.cubes()].filter((cube) => !cube.isClosed && cube.halves.length === 0).reverse();
    this.isSplitting = !mayHedge || tree.root.halves.length > 0;
  }

  get hedgeCount(): number {
    return this.hedges.length;
  }

  get(job: number): PendingJob | undefined {
    return this.pending.get(job);
  }

  /** `conflicts` are those of all workers so far. */
  schedule(conflicts: number): void {
    const wanted = this.wantedHedges(conflicts);
    while (this.hedges.length > wanted) this.withdraw(this.hedges[this.hedges.length - 1]);
    while (this.hedges.length < wanted) this.hedges.push(this.submit(this.tree.root));
    this.isSplitting ||= wanted === 0 || conflicts >= this.cubeConflicts;
    const window = JOBS_PER_WORKER * (this.pool.workers + 1);
    while (this.isSplitting && this.frontier.length > 0 && this.pending.size < window) {
      const cube = this.frontier.pop() as Cube;
      if (cube.isClosed) continue;
      const literal = this.tree.givenLiteral(cube);
      if (literal === undefined) this.submitWithBudget(cube, abridged(cube));
      else this.frontier.push(...this.tree.split(cube, literal));
    }
  }

  split({ job, cube, isAbridged }: PendingJob, literal: number): void {
    // The worker has not seen the whole path, which may hold its literal already.
    if (isAbridged) this.submitWithBudget(cube);
    else {
      for (const half of this.tree.split(cube, literal)) this.submitWithBudget(half);
      this.estimate.noteSplit(cube);
    }
    this.pending.delete(job);
  }

  withdrawClosed(): void {
    for (const { job, cube } of this.pending.values()) if (cube.isClosed) this.withdraw(job);
  }

  /** For a job whose answer has turned out to be worthless. */
  retry({ job, cube }: PendingJob): void {
    if (!this.pending.delete(job)) return;
    if (this.hedges.includes(job)) this.hedges = this.hedges.filter((other) => other !== job);
    else this.submitWithBudget(cube);
  }

  private wantedHedges(conflicts: number): number {
    const { estimate, pool } = this;
    if (!this.mayHedge || estimate.isGood) return 0;
    const isHopeless =
      this.isSplitting && !estimate.isPromising(Math.max(conflicts, this.cubeConflicts), this.tree);
    return pool.share && isHopeless ? pool.workers : 1;
  }

  private submitWithBudget(cube: Cube, part?: number[]): void {
    this.submit(cube, this.estimate.budgetFor(cube, this.tree.given !== undefined), part);
  }

  private submit(cube: Cube, budget?: number, part?: number[]): number {
    const job = ++this.latestJob;
    this.pending.set(job, { job, cube, budget, isAbridged: part !== undefined });
    this.pool.submit({ id: job, cube: part ?? cube.literals(), budget });
    return job;
  }

  private withdraw(job: number): void {
    const isRunning = this.pending.get(job)?.answer === undefined;
    this.hedges = this.hedges.filter((other) => other !== job);
    if (this.pending.delete(job) && isRunning) this.pool.withdraw(job);
  }
}
