// Cube and conquer. If a brief search does not solve the formula, workers split it into cubes, and split
// again each cube that exceeds its budget of conflicts. While splitting makes little progress, one worker
// hedges: it stays on the whole formula, as a single run would.
//
// Models and splits are acted on as they come. Fragments of proof, and the refutations that rest on them,
// wait their turn in the spool. So a cube is closed only by a clause that the kernel has accepted.

import { runToEnd } from "../../base/task.js";
import type { Answer, Conclusion } from "../../certify/answer.js";
import { unknown } from "../../certify/answer.js";
import { certifiedModel, certifiedRefutation } from "../../certify/certified.js";
import { WITHHELD_NOTICE } from "../../certify/run.js";
import { sumOfStatistics } from "../../certify/statistics.js";
import { Refusal, type SealedFormula } from "../../checker/kernel/index.js";
import type { Stitcher } from "../../checker/live/stitch.js";
import { WorkerProof } from "../../checker/live/worker-proof.js";
import type { JobOutcome, OpenPool, Pool, WorkerReport } from "../pool.js";
import type { SplitSettings } from "../settings.js";
import { CUBE_CONFLICTS } from "../settings.js";
import { SplitEstimate } from "./split-estimate.js";
import { Spool } from "./spool.js";
import type { Cube } from "./tree.js";
import { CubeTree } from "./tree.js";

/** What is known of a worker from its reports. */
interface WorkerState {
  readonly name: string;
  readonly proof: WorkerProof;
  reports: number;
  latest?: Pick<WorkerReport, "engine" | "statistics">;
  isDismissed?: true;
}

/** A job that has no answer yet, or whose refutation waits to be checked. */
interface PendingJob {
  readonly job: number;
  readonly cube: Cube;
  readonly budget: number | undefined;
  /** Only the first answer to a job counts. */
  answer?: JobOutcome;
}

const IDLE_MILLISECONDS = 20;

export class Coordinator {
  private readonly cubeConflicts: number;
  private readonly tree: CubeTree;
  private readonly spool: Spool<{ state: WorkerState; pending: PendingJob | undefined }>;
  private readonly estimate: SplitEstimate;
  private readonly workers = new Map<string, WorkerState>();
  private readonly pendingJobs = new Map<number, PendingJob>();
  private latestJob = 0;
  private hedgeJob = 0;
  private isSplitting = false;
  private hasNoticed = false;
  private pool!: Pool;
  private end: { readonly conclusion: Conclusion } | { readonly error: unknown } | undefined;
  private wake = (): void => {};

  /** `folder` is for fragments that have to wait. */
  constructor(
    private readonly formula: SealedFormula,
    private readonly stitcher: Stitcher,
    private readonly settings: SplitSettings,
    folder: string,
  ) {
    this.cubeConflicts =
      settings.cubeConflicts ?? CUBE_CONFLICTS[settings.redis === undefined ? "threads" : "redis"];
    this.tree = new CubeTree(stitcher);
    this.spool = new Spool(folder);
    this.estimate = new SplitEstimate(this.cubeConflicts);
  }

  /** Throws the signal's reason on an abort. The pool is closed by the time this settles. */
  async solve(openPool: OpenPool, turn: () => Promise<void>): Promise<Conclusion> {
    const { settings, tree } = this;
    const onFailure = (error: unknown): void => this.finish({ error });
    const onReport = (report: WorkerReport): boolean => {
      const state = this.stateOf(report.worker);
      const isNew = report.sequence >= state.reports;
      try {
        if (isNew && !this.end) this.receive(state, report);
      } catch (error) {
        onFailure(error);
      }
      return isNew;
    };
    const problem = {
      formula: this.formula.copy(),
      options: settings.options,
      engine: settings.engine,
    };
    this.pool = await openPool(problem, {
      onReport,
      onGarbled: (worker, refusal) => this.dismiss(this.stateOf(worker), refusal),
      onWarning: (text) => settings.onWarning?.(text),
      onFailure,
    });
    try {
      for (this.schedule(); !this.end; ) {
        settings.signal.throwIfAborted();
        const { open, closed, closedShare: share } = tree;
        settings.onCubes?.(() => ({ open, closed, share, workers: this.pool.workers }));
        settings.onProgress?.(() => this.summary().statistics);
        await (this.stitchNext() ? turn() : this.idle());
      }
    } catch (error) {
      this.end = { error };
    }
    await this.pool.close();
    if ("error" in this.end) throw this.end.error;
    return this.end.conclusion;
  }

  /** The engine and the summed statistics, as the workers report them. */
  summary(): Pick<Answer, "engine" | "statistics"> {
    const reports = [...this.workers.values()].flatMap(({ latest }) => latest ?? []);
    return {
      engine: reports.some(({ engine }) => engine === "js") ? "js" : this.settings.engine,
      statistics: sumOfStatistics(reports.map(({ statistics }) => statistics)),
    };
  }

  private stateOf(name: string): WorkerState {
    const state = this.workers.get(name) ?? { name, proof: new WorkerProof(this.stitcher), reports: 0 };
    this.workers.set(name, state);
    return state;
  }

  private receive(
    state: WorkerState,
    { sequence, fragment, result, engine, statistics }: WorkerReport,
  ): void {
    const asked = result && this.pendingJobs.get(result.job);
    const pending = asked?.answer ? undefined : asked;
    if (pending && result) pending.answer = result.outcome;

    this.actOn(state, pending, () => {
      if (sequence > state.reports) throw new Refusal(`its report ${state.reports} is missing`);
      state.reports++;
      state.latest = { engine, statistics };
      if (statistics.withheldRefutations > 0 && !this.hasNoticed) this.settings.onNotice?.(WITHHELD_NOTICE);
      this.hasNoticed ||= statistics.withheldRefutations > 0;
      // A model is welcome even from a job that was withdrawn.
      if (result?.outcome.kind === "model") this.acceptModel(Int32Array.from(result.outcome.model));
      if (pending?.answer?.kind === "split") this.split(pending, pending.answer.literal);
      this.spool.push({ state, pending }, fragment);
    });
    this.wake();
  }

  /** Returns whether there was a fragment. */
  private stitchNext(): boolean {
    const { stitcher, tree } = this;
    const next = this.spool.shift();
    if (!next) return false;
    const [{ state, pending }, fragment] = next;
    this.actOn(state, pending, () => {
      state.proof.take(fragment);
      if (pending?.answer?.kind !== "refuted" || pending.cube.isClosed || stitcher.isRefuted) return;
      tree.refute(pending.cube, pending.answer.core, state.proof.idOf(pending.answer.clause));
      this.estimate.noteRefuted(pending.cube, tree);
      for (const { job, cube } of this.pendingJobs.values()) if (cube.isClosed) this.withdraw(job);
    });
    this.settings.proof?.write(stitcher.takeBytes());
    if (stitcher.isRefuted)
      this.finish({ conclusion: certifiedRefutation(this.formula, stitcher.conclude()) });
    return true;
  }

  /**
   * Acts on a worker's report. A worker that sends anything invalid is dropped, since all that it derives
   * later may rest on that, and its job is given to another.
   */
  private actOn(state: WorkerState, pending: PendingJob | undefined, act: () => void): void {
    try {
      if (!state.isDismissed) act();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.dismiss(state, error);
    }
    const isUnanswered = state.isDismissed && pending && this.pendingJobs.delete(pending.job);
    if (isUnanswered && pending.job !== this.hedgeJob) this.submitWithBudget(pending.cube);
    if (!this.stitcher.isRefuted) this.schedule();
  }

  private dismiss(state: WorkerState, refusal: Refusal): void {
    if (state.isDismissed) return;
    state.isDismissed = true;
    delete state.latest;
    this.pool.dismiss(state.name, refusal);
    this.settings.onWarning?.(`refused the worker ${state.name}, and will do without it: ${refusal.message}`);
  }

  private acceptModel(model: Int32Array): void {
    const { formula } = this;
    // The kernel would accept unknown or missing variables, but such a model cannot be printed.
    const isMisplaced = (literal: number, index: number): boolean =>
      Math.abs(literal) <= Math.abs(model[index - 1] ?? 0) || Math.abs(literal) > formula.maxVariable;
    if (model.some(isMisplaced))
      throw new Refusal("its model does not list the formula's variables in order");
    const conclusion = runToEnd(certifiedModel(formula, model));
    const isListed = new Uint8Array(formula.maxVariable + 1);
    for (const literal of model) isListed[Math.abs(literal)] = 1;
    const missing = formula.words().find((literal) => literal !== 0 && !isListed[Math.abs(literal)]);
    if (missing) throw new Refusal(`its model leaves out the variable ${Math.abs(missing)}`);
    this.finish({ conclusion });
  }

  private split({ job, cube, budget }: PendingJob, literal: number): void {
    if (budget === undefined) throw new Refusal("it has split a cube that had no budget");
    for (const half of this.tree.split(cube, literal)) this.submitWithBudget(half);
    this.pendingJobs.delete(job);
  }

  /** Stops at the conflict limit, starts or withdraws the hedge, and starts the splitting. */
  private schedule(): void {
    const { conflictLimit = Number.POSITIVE_INFINITY, hedge = true } = this.settings;
    let conflicts = 0;
    for (const { latest } of this.workers.values()) conflicts += latest?.statistics.conflicts ?? 0;
    if (conflicts >= conflictLimit) this.finish({ conclusion: unknown("conflict limit") });
    if (this.end) return;

    if (this.estimate.isGood) this.withdraw(this.hedgeJob);
    else if (hedge && !this.pendingJobs.has(this.hedgeJob)) this.hedgeJob = this.submit(this.tree.root);
    // With a hedge, splitting begins once that has spent one cube's budget. Without one, it begins at once.
    if (!this.isSplitting && (!hedge || conflicts >= this.cubeConflicts)) {
      this.isSplitting = true;
      this.submitWithBudget(this.tree.root);
    }
  }

  private submitWithBudget(cube: Cube): void {
    this.submit(cube, this.estimate.budgetFor(cube));
  }

  private submit(cube: Cube, budget?: number): number {
    const job = ++this.latestJob;
    this.pendingJobs.set(job, { job, cube, budget });
    this.pool.submit({ id: job, cube: cube.literals, budget });
    return job;
  }

  private withdraw(job: number): void {
    const isRunning = this.pendingJobs.get(job)?.answer === undefined;
    if (this.pendingJobs.delete(job) && isRunning) this.pool.withdraw(job);
  }

  private finish(end: Coordinator["end"]): void {
    this.end ??= end;
    this.wake();
  }

  private async idle(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, IDLE_MILLISECONDS);
    });
    clearTimeout(timer);
  }
}
