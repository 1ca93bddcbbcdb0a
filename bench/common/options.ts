// The benchmarks' flags, as parsed. A flag means the same wherever it is taken, and `main.ts` says which benchmark
// takes it, and with what default.

import type { Entrant } from "../race/heat.js";
import type { Status } from "./corpus.js";

export interface BenchOptions {
  /** In seconds of wall time. */
  readonly limit: number;
  readonly conflicts: number;
  readonly jobs: number;
  readonly threads?: number;

  // What is solved, and how often.
  readonly filter?: string;
  readonly status?: Status;
  readonly clauses: readonly number[];
  readonly longSearch?: number;
  readonly seeds: number;
  readonly shuffle: boolean;
  readonly runs: number;

  // What is compared.
  readonly solvers?: readonly Entrant[];
  readonly variant?: readonly string[];
  readonly build?: readonly string[];
  readonly driver?: readonly string[];
  readonly peer?: readonly string[];
  readonly baselineBuild?: string;
  readonly baselineFlags?: string;
  readonly kissat?: true;
  readonly outputs?: true;

  // Where the results go.
  readonly json?: string;
  readonly cache: string;
  readonly out: string;
}
