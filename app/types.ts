// The library's arguments and results. Results are plain data, fit for postMessage.

import type { RunStatistics } from "../solver/run/statistics.js";
import type { ProofVerdict } from "./check/verdict.js";

/** Literals as in DIMACS: 3 is a variable, and -3 its negation. */
export type Literals = readonly number[] | Int32Array;

/** An array for each clause; or one Int32Array in which a 0 closes each clause; or what `parseDimacs` returns. */
export type Clauses =
  readonly Literals[] | Int32Array | { readonly clauses: readonly Literals[] | Int32Array };

/** The counters of `qedsat --stats`. Those of a `Solver` are sums over its calls. */
export type Statistics = RunStatistics;

/** What the list of models returns once it is complete. */
export interface ModelCount {
  readonly count: number;
  /** Whether the checker has accepted each model, and a proof that there is no other. */
  readonly certified: boolean;
  readonly statistics: Statistics;
}

/** The sum of the weights whose literals are true. A weight is any whole number. */
export type Objective = readonly (readonly [weight: number, literal: number])[];

/** One for an objective, and a list for a list of them. */
export type Cost = number | number[];

export interface Bounded<Of extends Cost = number> {
  /** No model costs less. The checker has accepted the cores behind it. Lists compare as costs do, by their first difference. */
  readonly lowerBound: Of;
}

export interface Improvement<Of extends Cost = number> extends Bounded<Of> {
  readonly cost: Of;
  readonly model: number[];
}

interface Reported {
  /** The build that ran. */
  readonly engine: "wasm" | "js";
  readonly statistics: Statistics;
}

export interface Satisfiable extends Reported {
  readonly status: "sat";
  /** Whether the checker has held the model to all clauses and assumptions. */
  readonly certified: boolean;
  /**
   * The true literals by ascending variable, one for each that occurs in the clauses, the assumptions
   * or earlier assumptions. Other variables are left out, so do not index it by variable.
   */
  readonly model: number[];
}

export interface Unsatisfiable extends Reported {
  readonly status: "unsat";
  /** Whether the checker has accepted a proof of the clause that negates `core`. */
  readonly certified: boolean;
  /** Assumptions that no model holds together, in the order given. */
  readonly core: number[];
  /** If asked for: the clauses that contradict `core`, by their index from 0. */
  readonly clauseCore?: number[];
  /** If asked for: whether each member of the cores has been shown to be needed. False if the call was stopped first. */
  readonly minimal?: boolean;
  /** If asked for, and not streamed. */
  readonly proof?: Uint8Array;
}

/** Why a call has no answer. */
export type StopReason = "aborted" | "time limit";

export interface Unknown extends Reported {
  readonly status: "unknown";
  readonly certified: false;
  readonly reason: StopReason | "conflict limit";
}

/** Tell them apart by `status`. */
export type Result = Satisfiable | Unsatisfiable | Unknown;

/** That of a call with `model: false`. */
export type ResultWithoutModel = Omit<Satisfiable, "model"> | Unsatisfiable | Unknown;

export interface Propagation {
  /** Whether unit propagation from the assumptions falsifies a clause. */
  readonly conflict: boolean;
  /** Without a conflict: all that is then true, the assumptions and the formula's units too. */
  readonly implied: number[];
}

export interface Optimal<Of extends Cost = number> extends Reported, Improvement<Of> {
  readonly status: "optimal";
  /** Whether the checker has accepted the model, and a refutation of anything better. */
  readonly certified: boolean;
}

/** A call that is stopped has the best model so far, if it has found one. */
export type Optimum<Of extends Cost = number> =
  Optimal<Of> | Unsatisfiable | (Unknown & Partial<Improvement<Of>>);

/** Two files for any proof checker. */
export interface Certificate {
  /** DIMACS: the clauses added before the call, its constraint, and a unit clause for each assumption of its core. */
  readonly formula: Uint8Array;
  readonly proof: Uint8Array;
}

/** A proof's text or bytes, whole or as a stream. The bytes may be compressed, as for `unpack`. */
export type ProofSource = string | Uint8Array | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** What was asked for of a verified proof. */
export type Extracted = {
  /** The clauses that the proof uses, by their index from 0. */
  readonly clauseCore?: number[];
  readonly trimmed?: Uint8Array;
};

/** Only the status "verified" says that the formula is unsatisfiable. */
export type Verdict =
  (ProofVerdict & Extracted) | { readonly status: "unknown"; readonly reason: StopReason };

export interface Dimacs<Form = number[][]> {
  /** The header's count, or the highest variable if that is more. */
  readonly variables: number;
  readonly clauses: Form;
}
