// Cube and conquer. If the formula resists a brief try, workers split it into cubes, and split again each
// cube that outlasts its budget. While that makes no headway, one of them hedges: it stays on the whole
// formula, as a single run would.
//
// Models and splits are acted on as they come. Fragments, and the refutations that rest on them, wait
// their turn in the spool. So a cube is closed only by a clause that the kernel has accepted.

import { runToEnd } from "../../base/task.js";
import type { Finding } from "../../certify/answer.js";
import type { ProofTarget } from "../../certify/run.js";
import type { RunStatistics } from "../../certify/statistics.js";
import { sumOfStatistics } from "../../certify/statistics.js";
import type { LratKernel } from "../../checker/kernel/lrat.js";
import { checkModel } from "../../checker/kernel/model.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { Stitcher, WorkerProof } from "../../checker/live/stitch.js";
import type { OpenPool, Outcome, Pool, Problem, Report } from "../pool.js";
import type { CubeProgress } from "../settings.js";
import { SplitEstimate } from "./split-estimate.js";
import { Spool } from "./spool.js";
import type { Cube } from "./tree.js";
import { CubeTree } from "./tree.js";

export interface CoordinatorSettings {
  readonly cubeConflicts: number;
  readonly hedge: boolean;
  /** For all workers together. */
  readonly conflictLimit?: number | undefined;
  readonly proof?: ProofTarget | undefined;
  readonly signal: AbortSignal;
  /** For fragments that have to wait. */
  readonly folder: string;
  /** Waits for the event loop, and for the proof's reader. */
  turn(): Promise<void>;
  onProgress(cubes: CubeProgress): void;
  onWarning(text: string): void;
}

/** A worker, as far as it has been heard. */
interface Member {
  readonly name: string;
  readonly strand: WorkerProof;
  reports: number;
  latest?: Pick<Report, "engine" | "statistics">;
  isDismissed?: true;
}

/** A job that is out, or whose refutation waits to be checked. */
interface Question {
  readonly job: number;
  readonly cube: Cube;
  readonly budget: number | undefined;
  /** The first one counts. */
  answer?: Outcome;
}

const IDLE_MILLISECONDS = 20;

export class Coordinator {
  private readonly stitcher: Stitcher;
  private readonly tree: CubeTree;
  private readonly spool: Spool<{ member: Member; question: Question | undefined }>;
  private readonly headway: SplitEstimate;
  private readonly members = new Map<string, Member>();
  private readonly questions = new Map<number, Question>();
  private latestJob = 0;
  private hedgeJob = 0;
  private isSplitting = false;
  private pool!: Pool;
  private end: { readonly finding: Finding } | { readonly error: unknown } | undefined;
  private wake = (): void => {};

  constructor(
    private readonly problem: Problem,
    private readonly kernel: LratKernel,
    private readonly settings: CoordinatorSettings,
  ) {
    this.stitcher = new Stitcher(problem.formula, kernel, settings.proof);
    this.tree = new CubeTree(this.stitcher);
    this.spool = new Spool(settings.folder);
    this.headway = new SplitEstimate(settings.cubeConflicts);
  }

  /** Throws the signal's reason on an abort. The pool is closed by the time this settles. */
  async solve(openPool: OpenPool): Promise<Finding> {
    const { settings, tree } = this;
    const onFailure = (error: unknown): void => this.finish({ error });
    const onReport = (report: Report): boolean => {
      const member = this.memberCalled(report.worker);
      const isNew = report.sequence >= member.reports;
      try {
        if (isNew && !this.end) this.receive(member, report);
      } catch (error) {
        onFailure(error);
      }
      return isNew;
    };
    this.pool = await openPool(this.problem, {
      onReport,
      onGarbled: (worker, refusal) => this.dismiss(this.memberCalled(worker), refusal),
      onWarning: (text) => settings.onWarning(text),
      onFailure,
    });
    try {
      for (this.steer(); !this.end; ) {
        settings.signal.throwIfAborted();
        const { open, closed, closedShare: share } = tree;
        settings.onProgress({ open, closed, share, workers: this.pool.workers });
        await (this.stitchNext() ? settings.turn() : this.idle());
      }
    } catch (error) {
      this.end = { error };
    }
    await this.pool.close();
    if ("error" in this.end) throw this.end.error;
    return this.end.finding;
  }

  /** What the workers say of themselves. */
  summary(): { readonly engine: Problem["engine"]; readonly statistics: RunStatistics } {
    const reports = [...this.members.values()].flatMap(({ latest }) => latest ?? []);
    return {
      engine: reports.some(({ engine }) => engine === "js") ? "js" : this.problem.engine,
      statistics: sumOfStatistics(reports.map(({ statistics }) => statistics)),
    };
  }

  private memberCalled(name: string): Member {
    const member = this.members.get(name) ?? { name, strand: new WorkerProof(this.stitcher), reports: 0 };
    this.members.set(name, member);
    return member;
  }

  private receive(member: Member, { sequence, fragment, result, engine, statistics }: Report): void {
    const asked = result && this.questions.get(result.job);
    const question = asked?.answer ? undefined : asked;
    if (question && result) question.answer = result.outcome;

    this.hear(member, question, () => {
      if (sequence > member.reports) throw new Refusal(`its report ${member.reports} is missing`);
      member.reports++;
      member.latest = { engine, statistics };
      // A model is welcome even from a job that was withdrawn.
      if (result?.outcome.kind === "model") this.acceptModel(Int32Array.from(result.outcome.model));
      if (question?.answer?.kind === "split") this.split(question, question.answer.literal);
      this.spool.push({ member, question }, fragment);
    });
    this.wake();
  }

  /** Returns whether there was a fragment. */
  private stitchNext(): boolean {
    const { stitcher, tree } = this;
    const next = this.spool.shift();
    if (!next) return false;
    const [{ member, question }, fragment] = next;
    this.hear(member, question, () => {
      member.strand.take(fragment);
      if (question?.answer?.kind !== "refuted" || question.cube.isClosed || stitcher.isRefuted) return;
      tree.refute(question.cube, question.answer.core, member.strand.idOf(question.answer.clause));
      this.headway.noteRefuted(question.cube, tree);
      for (const { job, cube } of this.questions.values()) if (cube.isClosed) this.withdraw(job);
    });
    this.settings.proof?.write(stitcher.takeBytes());
    if (stitcher.isRefuted)
      this.finish({ finding: { status: "unsat", certified: this.kernel.conclude() !== undefined } });
    return true;
  }

  /**
   * Acts on a worker's word, or else asks its question anew. One false word is its last, since all
   * that it derives later may rest on it.
   */
  private hear(member: Member, question: Question | undefined, act: () => void): void {
    try {
      if (!member.isDismissed) act();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.dismiss(member, error);
    }
    const isUnanswered = member.isDismissed && question && this.questions.delete(question.job);
    if (isUnanswered && question.job !== this.hedgeJob) this.ask(question.cube);
    if (!this.stitcher.isRefuted) this.steer();
  }

  private dismiss(member: Member, refusal: Refusal): void {
    if (member.isDismissed) return;
    member.isDismissed = true;
    delete member.latest;
    this.pool.dismiss(member.name, refusal);
    this.settings.onWarning(`refused the worker ${member.name}, and will do without it: ${refusal.message}`);
  }

  private acceptModel(model: Int32Array): void {
    const { formula } = this.problem;
    // The kernel would take these, but they cannot be printed as a model.
    const isStray = (literal: number, index: number): boolean =>
      Math.abs(literal) <= Math.abs(model[index - 1] ?? 0) || Math.abs(literal) > formula.maxVariable;
    if (model.some(isStray)) throw new Refusal("its model does not list the formula's variables in order");
    const evidence = runToEnd(checkModel(formula, model));
    const isListed = new Uint8Array(formula.maxVariable + 1);
    for (const literal of model) isListed[Math.abs(literal)] = 1;
    const missing = formula.literals.find((literal) => literal !== 0 && !isListed[Math.abs(literal)]);
    if (missing) throw new Refusal(`its model leaves out the variable ${Math.abs(missing)}`);
    this.finish({ finding: { status: "sat", certified: evidence !== undefined, model } });
  }

  private split({ job, cube, budget }: Question, literal: number): void {
    if (budget === undefined) throw new Refusal("it has split a cube that had no budget");
    for (const half of this.tree.split(cube, literal)) this.ask(half);
    this.questions.delete(job);
  }

  private steer(): void {
    const { conflictLimit = Number.POSITIVE_INFINITY, cubeConflicts, hedge } = this.settings;
    let conflicts = 0;
    for (const { latest } of this.members.values()) conflicts += latest?.statistics.conflicts ?? 0;
    if (conflicts >= conflictLimit)
      this.finish({ finding: { status: "unknown", certified: false, reason: "conflict limit" } });
    if (this.end) return;

    if (this.headway.isGood) this.withdraw(this.hedgeJob);
    else if (hedge && !this.questions.has(this.hedgeJob)) this.hedgeJob = this.submit(this.tree.root);
    // The brief try is the hedge's start, or else the first cube, which has no literals.
    if (!this.isSplitting && (!hedge || conflicts >= cubeConflicts)) {
      this.isSplitting = true;
      this.ask(this.tree.root);
    }
  }

  private ask(cube: Cube): void {
    this.submit(cube, this.headway.budgetFor(cube));
  }

  private submit(cube: Cube, budget?: number): number {
    const job = ++this.latestJob;
    this.questions.set(job, { job, cube, budget });
    this.pool.submit({ id: job, cube: cube.literals, budget });
    return job;
  }

  private withdraw(job: number): void {
    const isOut = this.questions.get(job)?.answer === undefined;
    if (this.questions.delete(job) && isOut) this.pool.withdraw(job);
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
