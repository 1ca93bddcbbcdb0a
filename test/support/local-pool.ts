// Cube and conquer on this thread, with real engines whose reports a test may tamper with.

import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { checkProof } from "../../api/index.js";
import { eventLoopTurn } from "../../base/turn.js";
import { CubeSolver } from "../../parallel/cubes/cube-solver.js";
import { solveInCubes } from "../../parallel/index.js";
import type { Job, Pool, PoolListener, Problem, WorkerReport } from "../../parallel/pool.js";
import { DEFAULT_OPTIONS } from "../../solver/options.js";
import { satisfies, toFormula } from "./formulas.js";

/** Or else a small formula would not get as far as a split. */
export const PLAIN_SEARCH = { ...DEFAULT_OPTIONS, simplify: false, lucky: false, walk: false };

/** Returns what arrives in place of a report of the worker "first". */
export type Tamper = (report: WorkerReport, job: Job) => WorkerReport[];

class LocalPool implements Pool {
  readonly workers = 2;
  readonly submitted: Job[] = [];
  /** By job: how many had been submitted by then. */
  readonly withdrawnAt = new Map<number, number>();
  readonly dismissed: string[] = [];
  /** The most jobs that have waited at once. */
  longestQueue = 0;
  share?: Pool["share"];
  private readonly solvers = new Map<string, CubeSolver>();
  private waiting: Job[] = [];
  private readonly running = new Map<number, AbortController>();
  private isClosed = false;

  constructor(shares: boolean) {
    if (shares) this.share = (worker, records) => this.solvers.get(worker).importer.receive(records);
  }

  /** A second worker that is late starts when the first has ended. */
  start(problem: Problem, listener: PoolListener, tamper: Tamper, isSecondLate: boolean): this {
    const serve = (name: string, change: Tamper) =>
      this.serve(name, problem, listener, change).catch(listener.onFailure);
    const first = serve("first", tamper);
    void Promise.resolve(isSecondLate && first).then(() => serve("second", (report) => [report]));
    return this;
  }

  submit(job: Job): void {
    this.submitted.push(job);
    this.longestQueue = Math.max(this.longestQueue, this.waiting.push(job));
  }

  withdraw(id: number): void {
    this.withdrawnAt.set(id, this.submitted.length);
    this.waiting = this.waiting.filter((job) => job.id !== id);
    this.running.get(id)?.abort();
  }

  dismiss(worker: string): void {
    this.dismissed.push(worker);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const job of this.running.values()) job.abort();
  }

  /** A cube whose outcome does not arrive goes back in the queue, and its worker counts as dead. */
  private async serve(name: string, problem: Problem, listener: PoolListener, tamper: Tamper): Promise<void> {
    let job: Job | undefined;
    let isDead = false;
    const send = (report: WorkerReport): void => {
      const arrivals = tamper(report, job);
      isDead ||= report.result !== undefined && !arrivals.some(({ result }) => result);
      for (const arrival of arrivals) listener.onReport(arrival);
      solver.noteDelivery();
    };
    const solver = new CubeSolver(name, problem, 1, send, this.share !== undefined);
    this.solvers.set(name, solver);
    while (!this.isClosed && !isDead && !this.dismissed.includes(name)) {
      // Long enough for the coordinator to keep up.
      await sleep(1);
      job = this.waiting.pop();
      if (!job) continue;
      this.running.set(job.id, new AbortController());
      await solver.work(job, this.running.get(job.id).signal);
      if (isDead && job.budget !== undefined) this.waiting.push(job);
    }
  }
}

export async function solveLocally(clauses, settings = {}, tamper: Tamper = (report) => [report]) {
  const pool = new LocalPool(settings.shares);
  const chunks: Uint8Array[] = [];
  const warnings: string[] = [];
  const notices: string[] = [];
  const answer = await solveInCubes(
    toFormula(clauses),
    {
      options: PLAIN_SEARCH,
      engine: "js",
      check: true,
      cubeConflicts: 5,
      hedge: false,
      signal: new AbortController().signal,
      proof: { format: "lrat", encoding: "binary", write: (bytes) => void chunks.push(bytes.slice()) },
      onWarning: (text) => warnings.push(text),
      onNotice: (text) => notices.push(text),
      ...settings,
    },
    eventLoopTurn,
    async (problem, listener) => pool.start(problem, listener, tamper, settings.isSecondLate),
  );
  return { answer, proof: Buffer.concat(chunks), warnings, notices, pool };
}

export async function expectRefutation({ answer, proof }, clauses, rupOnly = true): Promise<void> {
  expect(answer).toMatchObject({ status: "unsat", certified: true });
  expect(await checkProof(clauses, proof, { rupOnly })).toMatchObject({ status: "verified" });
}

export function expectModel({ answer }, clauses): void {
  expect(answer).toMatchObject({ status: "sat", certified: true });
  expect(satisfies(clauses, answer.model)).toBe(true);
}

/** The setting for a user's cubes. */
export const withCubes = (cubes: number[][]) => ({
  givenCubes: Int32Array.from(cubes.flatMap((cube) => [...cube, 0])),
});

/** Every assignment to these variables. */
export const allCubes = (variables: number[]): number[][] =>
  Array.from({ length: 2 ** variables.length }, (_, signs) =>
    variables.map((variable, bit) => ((signs >> bit) & 1 ? variable : -variable)),
  );
