// What the coordinator and its workers say to each other, and the little that it needs of their pool.

import type { Refusal } from "../checker/kernel/index.js";
import type { Formula } from "../proof/formula.js";
import type { EngineName } from "../solver/host/handle.js";
import type { Options } from "../solver/options.js";
import type { RunStatistics } from "../solver/run/statistics.js";

/** The most words of a step log in one report. A fragment may end in the middle of a step. */
export const FRAGMENT_WORDS = 1 << 18;
export const MAX_INHERITED_WORDS = 1 << 23;

/** What a worker gets once for a run. */
export interface Problem {
  readonly formula: Formula;
  readonly options: Options;
  readonly engine: EngineName;
  /** The lemmas that an earlier run has left, as records for `solver/search/exchange.ts`. */
  readonly inherited?: Int32Array | undefined;
}

export interface Job {
  readonly id: number;
  readonly cube: readonly number[];
  /** The conflicts after which to split the cube. Without a budget, the job runs until it is withdrawn. */
  readonly budget?: number | undefined;
}

export type JobOutcome =
  | { readonly kind: "model"; readonly model: readonly number[] }
  /** The worker's clause with this id negates the core, which is a part of the cube. */
  | { readonly kind: "refuted"; readonly core: readonly number[]; readonly clause: number }
  | { readonly kind: "split"; readonly literal: number };

/** Untrusted: the coordinator checks every model and proof step in it. */
export interface WorkerReport {
  /** Names an engine, which keeps what it learns. So its reports make sense only all together and in order. */
  readonly worker: string;
  /** Counts the worker's reports from 0. */
  readonly sequence: number;
  readonly fragment: Int32Array<ArrayBuffer>;
  readonly engine: EngineName;
  /** Of all the worker's jobs so far. */
  readonly statistics: RunStatistics;
  /** From a thread that shares: records of its best lemmas so far, and how many deliveries it has imported. */
  readonly exported?: Int32Array | undefined;
  readonly imported?: number | undefined;
  readonly result?: { readonly job: number; readonly outcome: JobOutcome } | undefined;
}

export interface Pool {
  /** How many workers are alive. */
  readonly workers: number;
  /** The job will be reported on at least once, unless it is withdrawn. Later jobs go first. */
  submit(job: Job): void;
  withdraw(job: number): void;
  /** Only for a pool whose workers share clauses: delivers records for one of them to import. */
  share?(worker: string, records: Int32Array): void;
  /** The worker's reports are ignored from now on. A pool that cannot do without it throws. */
  dismiss(worker: string, refusal: Refusal): void;
  /** Stops all jobs and removes all traces. It never fails. */
  close(): Promise<void>;
}

export interface PoolListener {
  /** Returns false for a duplicate, whose sequence number the worker has used before. That answers no job. */
  onReport(report: WorkerReport): boolean;
  /** Settles once there is room for more reports. A pool that waits for this holds its workers back. */
  ready(): Promise<void>;
  /** The worker has sent something that is no report. */
  onGarbled(worker: string, refusal: Refusal): void;
  onWarning(text: string): void;
  /** The run cannot go on. */
  onFailure(error: unknown): void;
}

export type OpenPool = (problem: Problem, listener: PoolListener) => Promise<Pool>;
