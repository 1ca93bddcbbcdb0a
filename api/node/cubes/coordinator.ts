// Cube and conquer. One worker takes the whole formula, as a single run would. If that resists, the others
// split it into cubes, and split again each cube that outlasts its budget.
//
// Models and splits are acted on as they come. Fragments, and the refutations that rest on them, wait
// their turn in the spool. So a cube is closed only by a clause that the kernel has accepted.

import { LratKernel } from "../../../checker/kernel/lrat.js";
import { checkModel } from "../../../checker/kernel/model.js";
import { Refusal } from "../../../checker/kernel/refusal.js";
import { Stitcher, Strand } from "../../../checker/stitch.js";
import type { Answer, Finding } from "../../answer.js";
import { ABORTED } from "../../answer.js";
import type { ProofTarget } from "../../run.js";
import type { RunStatistics } from "../../statistics.js";
import { sumOfStatistics } from "../../statistics.js";
import { isAbort, runInTurns, runToEnd } from "../../task.js";
import { Headway } from "./headway.js";
import type { OpenPool, Outcome, Pool, Problem, Report } from "./pool.js";
import type { CubeProgress } from "./settings.js";
import { Spool } from "./spool.js";
import type { Cube } from "./tree.js";
import { CubeTree } from "./tree.js";

export interface CoordinatorSettings {
  /** The conflicts after which a cube is split. */
  readonly cubeConflicts: number;
  /** For all workers together. */
  readonly conflictLimit?: number | undefined;
  readonly proof?: ProofTarget | undefined;
  readonly signal: AbortSignal;
  /** For fragments that have to wait. */
  readonly folder: string;
  /** Waits for the event loop, and for the proof's reader. */
  turn(): Promise<void>;
  onProgress(cubes: CubeProgress, statistics: () => RunStatistics): void;
  onWarning(text: string): void;
}

interface Member {
  readonly strand: Strand;
  latest: Pick<Report, "worker" | "sequence" | "engine" | "statistics">;
  isDismissed: boolean;
}

/** What waits with a fragment. */
interface Delivery {
  readonly member: Member;
  readonly claim?: { readonly cube: Cube; readonly outcome: Outcome & { kind: "refuted" } } | undefined;
}

const IDLE_MILLISECONDS = 50;

export class Coordinator {
  private readonly stitcher: Stitcher;
  private readonly tree: CubeTree;
  private readonly spool: Spool<Delivery>;
  private readonly headway = new Headway();
  private readonly members = new Map<string, Member>();
  /** By job. An answered job leaves at once, so a second answer finds nothing. */
  private readonly asked = new Map<number, Cube>();
  private jobs = 0;
  /** The job that has the whole formula and no budget. */
  private wholeJob = 0;
  /** While its answer waits in the spool, there is no point in asking again. */
  private isWholeClaimed = false;
  private isSplitting = false;
  private conflicts = 0;
  private pool!: Pool;
  private end: { readonly finding: Finding } | { readonly error: unknown } | undefined;
  private wake = (): void => {};

  private constructor(
    private readonly problem: Problem,
    private readonly kernel: LratKernel,
    private readonly settings: CoordinatorSettings,
  ) {
    this.stitcher = new Stitcher(problem.formula, kernel, settings.proof);
    this.tree = new CubeTree(this.stitcher);
    this.spool = new Spool(settings.folder);
  }

  static async solve(problem: Problem, openPool: OpenPool, settings: CoordinatorSettings): Promise<Answer> {
    let coordinator: Coordinator | undefined;
    let finding = ABORTED;
    try {
      const kernel = await runInTurns(LratKernel.load(problem.formula), settings.turn, settings.signal);
      coordinator = new Coordinator(problem, kernel, settings);
      finding = await coordinator.run(openPool);
    } catch (error) {
      if (!isAbort(error, settings.signal)) throw error;
    }
    const reports = coordinator?.latestReports() ?? [];
    const engine = reports.some((report) => report.engine === "js") ? "js" : problem.engine;
    return { ...finding, engine, statistics: sumOfStatistics(reports.map((report) => report.statistics)) };
  }

  private async run(openPool: OpenPool): Promise<Finding> {
    const { settings, stitcher, tree } = this;
    const onFailure = (error: unknown): void => this.finish({ error });
    const onReport = (report: Report): void => {
      try {
        if (!this.end) this.receive(report);
      } catch (error) {
        onFailure(error);
      }
    };
    this.pool = await openPool(this.problem, { onReport, onFailure });
    try {
      this.wholeJob = this.ask(tree.root);
      while (!stitcher.isRefuted) {
        settings.signal.throwIfAborted();
        if (this.end && "error" in this.end) throw this.end.error;
        if (this.end) return this.end.finding;
        const next = this.spool.shift();
        if (next) this.stitch(...next);
        const { open, closed, closedShare: share } = tree;
        settings.onProgress({ open, closed, share, workers: this.pool.workers }, () =>
          sumOfStatistics(this.latestReports().map((report) => report.statistics)),
        );
        await (next ? settings.turn() : this.idle());
      }
      return { status: "unsat", certified: this.kernel.conclude() !== undefined };
    } finally {
      this.end ??= { finding: ABORTED };
      await this.pool.close();
    }
  }

  private receive({ fragment, result, ...report }: Report): void {
    const member = this.members.get(report.worker) ?? this.admit(report);
    const { sequence, statistics } = member.latest;
    if (report.sequence <= sequence) return;
    member.latest = report;
    const cube = result && this.asked.get(result.job);
    if (result) this.asked.delete(result.job);
    const outcome = cube && result.outcome;
    const claim = cube && outcome?.kind === "refuted" ? { cube, outcome } : undefined;

    if (claim?.cube === this.tree.root) this.isWholeClaimed = true;

    this.hear(member, cube, () => {
      if (report.sequence !== sequence + 1) throw new Refusal(`its report ${sequence + 1} is missing`);
      this.conflicts += report.statistics.conflicts - (sequence < 0 ? 0 : statistics.conflicts);
      if (outcome?.kind === "model") this.acceptModel(Int32Array.from(outcome.model));
      if (outcome?.kind === "split" && cube && !cube.isClosed) this.split(cube, outcome.literal);
      this.spool.push({ member, claim }, fragment);
    });
    this.steer();
    this.wake();
  }

  private admit(report: Member["latest"]): Member {
    const member = { strand: new Strand(this.stitcher), latest: { ...report, sequence: -1 }, isDismissed: false };
    this.members.set(report.worker, member);
    return member;
  }

  /** Acts on a worker's word about a cube, or else asks about the cube again. One false word is its last. */
  private hear(member: Member, cube: Cube | undefined, act: () => void): void {
    try {
      if (!member.isDismissed) return act();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { worker } = member.latest;
      member.isDismissed = true;
      this.pool.dismiss(worker, error);
      this.settings.onWarning(`refused worker ${worker}, whose cubes go to others: ${error.message}`);
    }
    if (cube && !cube.isClosed) this.ask(cube, this.settings.cubeConflicts);
  }

  private stitch({ member, claim }: Delivery, fragment: Int32Array): void {
    this.hear(member, claim?.cube, () => {
      member.strand.take(fragment);
      if (!claim || claim.cube.isClosed || this.stitcher.isRefuted) return;
      this.tree.refute(claim.cube, claim.outcome.core, member.strand.idOf(claim.outcome.clause));
      this.headway.note(claim.cube.share, this.tree);
      for (const [job, cube] of this.asked) if (cube.isClosed) this.withdraw(job);
    });
    this.settings.proof?.write(this.stitcher.takeBytes());
  }

  private acceptModel(model: Int32Array): void {
    const evidence = runToEnd(checkModel(this.problem.formula, model));
    this.finish({ finding: { status: "sat", certified: evidence !== undefined, model } });
  }

  private split(cube: Cube, literal: number): void {
    for (const half of this.tree.split(cube, literal)) this.ask(half, this.settings.cubeConflicts);
  }

  private steer(): void {
    const { conflictLimit = Number.POSITIVE_INFINITY, cubeConflicts } = this.settings;
    if (this.conflicts >= conflictLimit)
      this.finish({ finding: { status: "unknown", certified: false, reason: "conflict limit" } });
    else if (!this.isSplitting && this.conflicts >= cubeConflicts) {
      this.isSplitting = true;
      this.ask(this.tree.root, cubeConflicts);
    }
    if (this.headway.isGood) this.withdraw(this.wholeJob);
    else if (!this.asked.has(this.wholeJob) && !this.isWholeClaimed) this.wholeJob = this.ask(this.tree.root);
  }

  private ask(cube: Cube, budget?: number): number {
    const id = ++this.jobs;
    this.asked.set(id, cube);
    this.pool.submit({ id, cube: cube.literals, budget });
    return id;
  }

  private withdraw(job: number): void {
    if (this.asked.delete(job)) this.pool.withdraw(job);
  }

  private latestReports(): Member["latest"][] {
    return [...this.members.values()].filter((each) => !each.isDismissed).map((each) => each.latest);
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
