// Cube and conquer. Workers take cubes or the whole formula, as `jobs.ts` decides, and split each cube that exceeds
// its budget of conflicts. This file acts on what they report.
//
// Models and splits are acted on as they come. Fragments of proof, and the refutations that rest on them, wait their
// turn in the spool. The answer is given only once the kernels have accepted every step.

import type { Task } from "../../base/task.js";
import { runInTurns } from "../../base/task.js";
import type { Conclusion, SealedFormula } from "../../checker/kernel/index.js";
import { certifiedRefutation, Refusal } from "../../checker/kernel/index.js";
import type { Stitcher } from "../../checker/live/stitch.js";
import { LateRefusal } from "../../checker/live/stitch.js";
import { WorkerProof } from "../../checker/live/worker-proof.js";
import type { Answer } from "../../solver/run/answer.js";
import { unknown } from "../../solver/run/answer.js";
import { WITHHELD_NOTICE } from "../../solver/run/run.js";
import { sumOfStatistics } from "../../solver/run/statistics.js";
import type { OpenPool, Pool, PoolListener, WorkerReport } from "../pool.js";
import type { SplitSettings } from "../settings.js";
import { cubeConflictsOf } from "../settings.js";
import type { PendingJob } from "./jobs.js";
import { Jobs } from "./jobs.js";
import { certifiedWorkerModel } from "./model.js";
import { Pace } from "./progress.js";
import { Relay } from "./relay.js";
import type { SplitEstimate } from "./split-estimate.js";
import { Spool } from "./spool.js";
import type { CubeTree } from "./tree.js";

/** How far the proof has come, in this run or in those before it. */
export interface Work {
  /** The one that was asked about. The stitcher is untrusted, so its own copy never decides an answer. */
  readonly formula: SealedFormula;
  readonly stitcher: Stitcher;
  readonly tree: CubeTree;
  readonly estimate: SplitEstimate;
  /** Records of the lemmas that each worker starts with. */
  readonly inherited?: Int32Array | undefined;
  /** Of what was done before the workers began. */
  readonly statistics?: Answer["statistics"] | undefined;
  proofBytes(): number;
  /** Writes the steps so far to the proof, and readies the checkpoint for more. */
  resume(): Task<void>;
  /** Saves it in the checkpoint, if there is one: when that is due, or else now. */
  save(isLast: boolean): void;
}

/** What is known of a worker from its reports. */
interface WorkerState {
  readonly name: string;
  readonly proof: WorkerProof;
  reports: number;
  latest?: Pick<WorkerReport, "engine" | "statistics">;
  isDismissed?: true;
}

interface Spooled extends Pick<WorkerReport, "exported" | "imported"> {
  readonly state: WorkerState;
  readonly pending: PendingJob | undefined;
}

const IDLE_MILLISECONDS = 20;
/** A run that is stopped goes on checking for so long, to get what waits in the spool into its checkpoint. */
const SALVAGE_MILLISECONDS = 1000;

export class Coordinator {
  private readonly spool = new Spool<Spooled>();
  private readonly workers = new Map<string, WorkerState>();
  private hasNoticed = false;
  private pool!: Pool;
  private jobs!: Jobs;
  private relay!: Relay;
  private end: { readonly conclusion: Conclusion } | { readonly error: unknown } | undefined;
  private wake = (): void => {};

  constructor(
    private readonly work: Work,
    private readonly settings: SplitSettings,
  ) {}

  /** Throws the signal's reason on an abort. The pool is closed by the time this settles. */
  async solve(openPool: OpenPool, turn: () => Promise<void>): Promise<Conclusion> {
    const { settings, work } = this;
    const { stitcher, tree, estimate, inherited } = work;
    if (stitcher.isRefuted) await this.start(turn);
    else {
      const problem = {
        formula: work.formula.copy(),
        options: settings.options,
        engine: settings.engine,
        inherited,
      };
      this.pool = await openPool(problem, this.listener());
      this.jobs = new Jobs(
        this.pool,
        tree,
        estimate,
        settings.hedge !== false && !tree.given,
        cubeConflictsOf(settings),
      );
      this.relay = new Relay(stitcher, this.pool);
      try {
        await this.start(turn);
        await this.coordinate(turn).catch((error) => this.finish({ error }));
        const { end } = this;
        if (end && "error" in end && end.error !== settings.signal.reason) throw end.error;
        if (settings.openCheckpoint) await runInTurns(this.salvage(), undefined, turn);
      } finally {
        await this.pool.close();
      }
    }
    work.save(true);
    await runInTurns(stitcher.finish(), undefined, turn);
    const { end } = this;
    if (!end || stitcher.isRefuted)
      return certifiedRefutation(work.formula, await runInTurns(stitcher.refute(), undefined, turn));
    if ("error" in end) throw end.error;
    return end.conclusion;
  }

  /** The engine and the summed statistics, as the workers report them. */
  summary(): Pick<Answer, "engine" | "statistics"> {
    const reports = [...this.workers.values()].flatMap(({ latest }) => latest ?? []);
    return {
      engine: reports.some(({ engine }) => engine === "js") ? "js" : this.settings.engine,
      statistics: sumOfStatistics([this.work, ...reports].flatMap(({ statistics }) => statistics ?? [])),
    };
  }

  /** Nothing can refuse the run any more, so its files may be written. */
  private async start(turn: () => Promise<void>): Promise<void> {
    await this.settings.onStart?.();
    await runInTurns(this.work.resume(), this.settings.signal, turn);
  }

  private async coordinate(turn: () => Promise<void>): Promise<void> {
    const { settings, work } = this;
    const { stitcher } = work;
    const pace = new Pace(work.tree, work.estimate);
    for (this.schedule(); !this.end && !stitcher.isRefuted; ) {
      settings.signal.throwIfAborted();
      settings.onCubes?.(() => ({
        ...pace.ofCubes(),
        workers: this.pool.workers,
        sharing: this.jobs.hedgeCount > 1 ? this.jobs.hedgeCount : 0,
        lemmas: stitcher.latestId - work.formula.clauseCount,
        proofBytes: work.proofBytes(),
        checkingLag: this.spool.lag,
      }));
      settings.onProgress?.(() => this.summary().statistics);
      const hasStitched = this.stitchNext();
      work.save(false);
      await runInTurns(stitcher.keepUp(), settings.signal, turn);
      await (hasStitched ? turn() : this.idle());
    }
  }

  private *salvage(): Task<void> {
    const { stitcher } = this.work;
    const deadline = performance.now() + SALVAGE_MILLISECONDS;
    while (!stitcher.isRefuted && performance.now() < deadline && this.stitchNext()) yield* stitcher.keepUp();
  }

  private listener(): PoolListener {
    const onFailure = (error: unknown): void => this.finish({ error });
    return {
      onReport: (report) => {
        const state = this.stateOf(report.worker);
        const isNew = report.sequence >= state.reports;
        try {
          if (isNew && !this.end && !this.work.stitcher.isRefuted) this.receive(state, report);
        } catch (error) {
          onFailure(error);
        }
        return isNew;
      },
      ready: () => this.spool.ready(),
      onGarbled: (worker, refusal) => this.dismiss(this.stateOf(worker), refusal),
      onWarning: (text) => this.settings.onWarning?.(text),
      onFailure,
    };
  }

  private stateOf(name: string): WorkerState {
    const state = this.workers.get(name) ?? {
      name,
      proof: new WorkerProof(this.work.stitcher, name),
      reports: 0,
    };
    this.workers.set(name, state);
    return state;
  }

  private receive(state: WorkerState, report: WorkerReport): void {
    const { sequence, fragment, result, engine, statistics, exported, imported } = report;
    const asked = result && this.jobs.get(result.job);
    const pending = asked?.answer ? undefined : asked;
    if (pending && result) pending.answer = result.outcome;

    this.actOn(state, pending, () => {
      if (sequence > state.reports) throw new Refusal(`its report ${state.reports} is missing`);
      state.reports++;
      state.latest = { engine, statistics };
      if (statistics.withheldRefutations > 0 && !this.hasNoticed) this.settings.onNotice?.(WITHHELD_NOTICE);
      this.hasNoticed ||= statistics.withheldRefutations > 0;
      // A model is welcome even from a job that was withdrawn.
      if (result?.outcome.kind === "model") {
        const model = Int32Array.from(result.outcome.model);
        this.finish({ conclusion: certifiedWorkerModel(this.work.formula, model) });
      }
      if (pending?.answer?.kind === "split") {
        if (pending.budget === undefined) throw new Refusal("it has split a cube that had no budget");
        this.jobs.split(pending, pending.answer.literal);
      }
      this.spool.push({ state, pending, exported, imported }, fragment);
    });
    this.wake();
  }

  /** Returns whether there was a fragment. */
  private stitchNext(): boolean {
    const { stitcher, tree, estimate } = this.work;
    const next = this.spool.shift();
    if (!next) return false;
    const [{ state, pending, exported, imported }, fragment] = next;
    this.actOn(state, pending, () => {
      state.proof.take(fragment);
      if (stitcher.isRefuted) return;
      if (imported !== undefined) this.relay.acknowledge(state.name, imported);
      // Threads in different cubes have little use for each other's clauses.
      if (exported && this.jobs.hedgeCount > 0) this.relay.forward(state.name, state.proof, exported);
      if (pending?.answer?.kind !== "refuted" || pending.cube.isClosed) return;
      tree.refute(pending.cube, pending.answer.core, state.proof.idOf(pending.answer.clause), state.name);
      estimate.noteRefuted(pending.cube.depth, tree);
      this.jobs.withdrawClosed();
    });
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
      if (!(error instanceof Refusal) || error instanceof LateRefusal) throw error;
      this.dismiss(state, error);
    }
    if (state.isDismissed && pending) this.jobs.retry(pending);
    if (!this.work.stitcher.isRefuted) this.schedule();
  }

  private dismiss(state: WorkerState, refusal: Refusal): void {
    if (state.isDismissed) return;
    state.isDismissed = true;
    delete state.latest;
    this.pool.dismiss(state.name, refusal);
    this.settings.onWarning?.(`refused the worker ${state.name}, and will do without it: ${refusal.message}`);
  }

  private schedule(): void {
    let conflicts = 0;
    for (const { latest } of this.workers.values()) conflicts += latest?.statistics.conflicts ?? 0;
    if (conflicts >= (this.settings.conflictLimit ?? Number.POSITIVE_INFINITY))
      this.finish({ conclusion: unknown("conflict limit") });
    if (!this.end) this.jobs.schedule(conflicts);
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
