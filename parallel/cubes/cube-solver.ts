// A worker's engine. It takes cube after cube as assumptions, keeps what it learns, and reports its
// proof steps as it goes.

import { concat } from "../../base/concat.js";
import type { Stop, Task } from "../../base/task.js";
import { isAbort, runInTurns, runToEnd } from "../../base/task.js";
import { eventLoopTurn } from "../../base/turn.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { Run } from "../../solver/run/run.js";
import { statisticsOf } from "../../solver/run/statistics.js";
import type { Job, JobOutcome, Problem, WorkerReport } from "../pool.js";
import { FRAGMENT_WORDS } from "../pool.js";
import { Importer } from "./importer.js";

/** The search waits while more reports than this are under way, so that they cannot fill the memory. */
export const MAX_UNDELIVERED = 32;

export class CubeSolver {
  private readonly formula: SealedFormula;
  private readonly run: Run;
  readonly importer: Importer;
  private inherited: Int32Array | undefined;
  private exported: Int32Array[] = [];
  private readonly fragment = new Int32Array(FRAGMENT_WORDS);
  private words = 0;
  private sequence = 0;
  private delivered = 0;
  private onDelivery = (): void => {};
  private reportedAt = performance.now();

  /** Steps wait for at most `reportInterval` milliseconds. */
  constructor(
    private readonly name: string,
    { formula, options, engine, inherited }: Problem,
    private readonly reportInterval: number,
    private readonly send: (report: WorkerReport) => void,
    private readonly exportsClauses = false,
  ) {
    // The kernel is the coordinator's, behind its stitcher, and has the formula already.
    const listener = { take: (log: Int32Array) => this.take(log) };
    const settings = { options, engine, check: true, isIncremental: true, exportsClauses };
    this.formula = SealedFormula.of(formula);
    this.run = runToEnd(Run.start(this.formula, settings, listener));
    this.importer = new Importer(this.run);
    this.inherited = inherited;
  }

  /** Reports the job's outcome, unless it is withdrawn first. */
  async work(job: Job, withdrawn: AbortSignal): Promise<void> {
    const { run } = this;
    const isLoading = (): boolean => run.isLoading || this.inherited !== undefined;
    const stop: Stop = {
      // Loading is never interrupted, since the next job needs all of the clauses too.
      get aborted() {
        return withdrawn.aborted && !isLoading();
      },
      reason: "withdrawn",
    };
    try {
      this.report({ job: job.id, outcome: await runInTurns(this.solveCube(job), stop, () => this.turn()) });
    } catch (error) {
      if (!isAbort(error, stop)) throw error;
    }
  }

  /** The oldest report has left this process, or has been read. */
  noteDelivery(): void {
    this.delivered++;
    this.onDelivery();
  }

  private async turn(): Promise<void> {
    await eventLoopTurn();
    while (this.sequence - this.delivered > MAX_UNDELIVERED)
      await new Promise<void>((resolve) => {
        this.onDelivery = resolve;
      });
  }

  private *solveCube({ cube, budget }: Job): Task<JobOutcome> {
    const { run } = this;
    if (this.inherited) {
      yield* run.load(this.formula);
      yield* this.importer.inherit(this.inherited, budget === undefined);
      this.inherited = undefined;
    }
    const onProgress = (): void => this.importer.poll();
    const formula = this.formula.assuming(Int32Array.from(cube));
    for (let conflictLimit = budget; ; conflictLimit = 1 + 2 * (conflictLimit ?? 0)) {
      const claim = yield* run.solve(formula, { conflictLimit, onProgress });
      if (claim.status === "sat") return { kind: "model", model: Array.from(run.model.literals()) };
      if (claim.status === "unsat")
        return { kind: "refuted", core: Array.from(claim.core), clause: run.engine.finalId() };
      // With no variable to split on, the search is nearly done, so it goes on with twice the budget.
      const literal = yield* run.split();
      if (literal !== undefined) return { kind: "split", literal };
    }
  }

  private take(log: Int32Array): void {
    for (let at = 0; at < log.length; ) {
      const part = log.subarray(at, at + FRAGMENT_WORDS - this.words);
      this.fragment.set(part, this.words);
      this.words += part.length;
      at += part.length;
      if (this.words === FRAGMENT_WORDS) this.report();
    }
    const exported = this.run.engine.exported();
    if (exported.length > 0) this.exported.push(exported.slice());
    if (performance.now() - this.reportedAt >= this.reportInterval) this.report();
  }

  private report(result?: WorkerReport["result"]): void {
    const { engine } = this.run;
    this.send({
      worker: this.name,
      sequence: this.sequence++,
      fragment: this.fragment.slice(0, this.words),
      engine: engine.build,
      statistics: statisticsOf(engine),
      ...(this.exportsClauses && {
        exported: concat(Int32Array, this.exported),
        imported: this.importer.imported,
      }),
      result,
    });
    this.exported = [];
    this.words = 0;
    this.reportedAt = performance.now();
  }
}
