// The library's arguments and results. Results are plain data, fit for postMessage.

import type { CheckProgress, ProofVerdict } from "./check/verdict.js";
import type { FormatName } from "../proof/formats.js";
import type { Options } from "../solver/options.js";
import type { PresetName } from "../solver/presets.js";
import type { RunStatistics } from "../solver/run/statistics.js";

/** Every key may be left out, or be undefined. */
type Optional<Shape> = { readonly [Key in keyof Shape]?: Shape[Key] | undefined };

/** Literals as in DIMACS: 3 is a variable, and -3 its negation. */
export type Literals = readonly number[] | Int32Array;

/** An array for each clause; or one Int32Array in which a 0 closes each clause; or what `parseDimacs` returns. */
export type Clauses =
  readonly Literals[] | Int32Array | { readonly clauses: readonly Literals[] | Int32Array };

/** The counters of `qedsat --stats`. Those of a `Solver` are sums over its calls. */
export type Statistics = RunStatistics;

/** What can end a call early. It then returns the status "unknown". */
type Limits = Optional<{
  signal: AbortSignal;
  /** Seconds of wall time. */
  timeLimit: number;
}>;

type EngineOptions = Optional<{
  /** Which build runs. Both give the same results, and "js" is slower. The default is "wasm". */
  engine: "wasm" | "js";
  /** Told when "js" has to take over. */
  onNotice: (text: string) => void;
}>;

/** The search options are the command line's, in camel case. */
type SearchOptions = EngineOptions &
  Optional<Options> &
  Optional<{
    /** A paper's configuration. Other options override it. */
    preset: PresetName;
    /** With false, answers are not certified. */
    check: boolean;
    /** Holds each conflict to the papers' definitions, on the "js" engine. Slow. */
    audit: boolean;
  }>;

export type SolverOptions = SearchOptions &
  Optional<{
    /** Keeps every proof step in memory, which `Solver.certificate` and `clauseCore` need. */
    keepProofs: boolean;
  }>;

export type SearchLimits = Limits &
  Optional<{
    /** The most conflicts for this call. */
    conflictLimit: number;
    /** Called about every 100 ms of search. */
    onProgress: (statistics: Statistics) => void;
  }>;

type QueryOptions = SearchLimits &
  Optional<{
    /** Literals that must be true, in this call only. */
    assumptions: Literals;
    /** Literals that should be true if that comes easily, the most wanted first. */
    phases: Literals;
  }>;

export type CallOptions = QueryOptions &
  Optional<{
    /** Whether an unsatisfiable result should list the clauses that it rests on. */
    clauseCore: boolean;
    /** Whether its cores should be made minimal. */
    minimal: boolean;
  }>;

export type ModelsOptions = QueryOptions &
  Optional<{
    /** The variables by which models must differ. By default, all that occur or that `addClauses` was told of. */
    over: Literals;
  }>;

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

export interface Improvement<Of extends Cost = number> {
  readonly cost: Of;
  readonly model: number[];
}

export type MinimizeOptions<Of extends Cost = number> = QueryOptions &
  Optional<{
    /** Called for each checked model that is better than all before it. */
    onModel: (improvement: Improvement<Of>) => void;
  }>;

export type ProofOptions = Optional<{
  /** The format in which to write a proof. */
  proof: FormatName;
  /** With false, the proof is text. */
  binary: boolean;
}>;

export type SolveOptions = SearchOptions & CallOptions & ProofOptions;

export type StreamingSolveOptions = SolveOptions &
  Optional<{
    /** Takes the proof as it is made, in place of the result. It is closed at the end, or aborted on an error. */
    proofStream: WritableStream<Uint8Array>;
  }>;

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

export interface Optimal<Of extends Cost = number> extends Reported, Improvement<Of> {
  readonly status: "optimal";
  /** Whether the checker has accepted the model, and a refutation of anything better. */
  readonly certified: boolean;
}

/** A call that is stopped has the best model so far, if it has found one. */
export type Optimum<Of extends Cost = number> =
  Optimal<Of> | Unsatisfiable | (Unknown & Partial<Improvement<Of>>);

export type CertificateOptions = Optional<{
  /** The default is "drat". */
  format: FormatName;
  /** With false, the proof is text. */
  binary: boolean;
}>;

/** Two files for any proof checker. */
export interface Certificate {
  /** DIMACS: the clauses added before the call, then a unit clause for each assumption of its core. */
  readonly formula: Uint8Array;
  readonly proof: Uint8Array;
}

/** A proof's text or bytes, whole or as a stream. The bytes may be compressed, as for `unpack`. */
export type ProofSource = string | Uint8Array | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

export type CheckOptions = Limits &
  EngineOptions &
  Optional<{
    /** Overrides what the proof looks like. */
    format: FormatName;
    /** Overrides what the proof looks like. */
    encoding: "text" | "binary";
    /** Checks unused lemmas too, even without a refutation. */
    everyStep: boolean;
    /** Refuses RAT steps. */
    rupOnly: boolean;
    /** Whether DRAT's deletions of units and reasons are ignored (the default) or obeyed. */
    deletions: "operational" | "specified";
    /** Whether a verified proof should list the clauses that it uses. */
    clauseCore: boolean;
    /** The format in which to return the steps that a verified proof uses. */
    trimmed: FormatName;
    /** With false, the trimmed proof is text. */
    binary: boolean;
    /** Called about every 100 ms. */
    onProgress: (progress: CheckProgress) => void;
  }>;

/** What was asked for of a verified proof. */
type Extracted = {
  /** The clauses that the proof uses, by their index from 0. */
  readonly clauseCore?: number[];
  readonly trimmed?: Uint8Array;
};

/** Only the status "verified" says that the formula is unsatisfiable. */
export type Verdict =
  (ProofVerdict & Extracted) | { readonly status: "unknown"; readonly reason: StopReason };

export type DimacsOptions = Optional<{
  /** Refuses a formula that would get a warning. */
  strict: boolean;
  /** Reads, with a warning, a formula that has no header or may be cut short. The answer is about what was read. */
  relaxed: boolean;
  /** Told of each oddity that is read all the same, such as more clauses than the header declares. */
  onWarning: (text: string) => void;
}>;

export interface Dimacs<Form = number[][]> {
  /** The header's count, or the highest variable if that is more. */
  readonly variables: number;
  readonly clauses: Form;
}
