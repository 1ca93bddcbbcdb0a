// The options of each job, as the library takes them. Most are flags of the command too, under the same names.

import type { OptionsOf, Rule } from "../base/options.js";
import { callback, copiedLater, having, oneOf, rule, SWITCH } from "../base/options.js";
import type { FormatName } from "../proof/formats.js";
import { FORMAT_NAMES } from "../proof/formats.js";
import { OPTION_RULES, PRESET } from "../solver/host/schema.js";
import type { CheckProgress } from "./check/verdict.js";
import type { Bounded, Cost, Improvement, Literals, Statistics } from "./types.js";

const limit = (wanted: string, isNumber: (value: unknown) => boolean): Rule<number> =>
  rule(`${wanted}, 0 or more`, (value) => value === Infinity || (isNumber(value) && Number(value) >= 0));

const FORMAT: Rule<FormatName> = oneOf(FORMAT_NAMES);
const STREAM = having("getWriter", "a WritableStream");
const FREE_STREAM: Rule<WritableStream<Uint8Array>> = {
  problemWith: (stream) =>
    STREAM.problemWith(stream) ??
    (Object(stream).locked ? "is locked: something else writes to it" : undefined),
};

/** What can end a call early. It then returns the status "unknown". */
const LIMITS = {
  signal: having<AbortSignal>("throwIfAborted", "an AbortSignal"),
  /** Seconds of wall time. */
  timeLimit: limit("a number of seconds", Number.isFinite),
};

const ENGINE = {
  /** Which build runs. Both give the same results, and "js" is slower. The default is "wasm". */
  engine: oneOf(["wasm", "js"]),
  /** Told when "js" has to take over. */
  onNotice: callback<string>(),
};

/** The search options are the command line's, in camel case. */
export const SEARCH = {
  ...ENGINE,
  ...OPTION_RULES,
  /** A paper's configuration. Other options override it. */
  preset: PRESET,
  /** With false, answers are not certified. */
  check: SWITCH,
  /** Holds each conflict to the papers' definitions, on the "js" engine. Slow. */
  audit: SWITCH,
};

export const SOLVER = {
  /** Keeps every proof step in memory, which `Solver.certificate` and `clauseCore` need. */
  keepProofs: SWITCH,
};
export type SolverOptions = OptionsOf<typeof SEARCH & typeof SOLVER>;

export const SEARCH_LIMITS = {
  ...LIMITS,
  /** The most conflicts for this call. */
  conflictLimit: limit("a whole number", Number.isSafeInteger),
  /** Called about every 100 ms of search. */
  onProgress: callback<Statistics>(),
};
export type SearchLimits = OptionsOf<typeof SEARCH_LIMITS>;

const QUERY = {
  ...SEARCH_LIMITS,
  /** Literals that must be true, in this call only. */
  assumptions: copiedLater<Literals>(),
  /** Literals that should be true if that comes easily, the most wanted first. */
  phases: copiedLater<Literals>(),
};

export const CALL = {
  ...QUERY,
  /** Whether an unsatisfiable result should list the clauses that it rests on. */
  clauseCore: SWITCH,
  /** Whether its cores should be made minimal. */
  minimal: SWITCH,
};
export type CallOptions = OptionsOf<typeof CALL>;

export const SOLVER_CALL = {
  /** A clause that must be true, in this call only. */
  constraint: copiedLater<Literals>(),
  /** With false, a satisfiable result has no `model`, and `Solver.value` reads it. It is checked all the same. */
  model: SWITCH,
};
export type SolverCallOptions = CallOptions & OptionsOf<typeof SOLVER_CALL>;

export const MODELS = {
  ...QUERY,
  /** The variables by which models must differ. By default, all that occur or that `addClauses` was told of. */
  over: copiedLater<Literals>(),
};
export type ModelsOptions = OptionsOf<typeof MODELS>;

export const improvementRules = <Of extends Cost>() => ({
  /** Called for each checked model that is better than all before it. */
  onModel: callback<Improvement<Of>>(),
  /** Called each time that the lower bound rises. */
  onBound: callback<Bounded<Of>>(),
});

export const minimizeRules = <Of extends Cost>() => ({ ...QUERY, ...improvementRules<Of>() });
export type MinimizeOptions<Of extends Cost = number> = OptionsOf<ReturnType<typeof minimizeRules<Of>>>;

export const PROOF = {
  /** The format in which to write a proof. */
  proof: FORMAT,
  /** With false, the proof is text. */
  binary: SWITCH,
};
export type SolveOptions = OptionsOf<typeof SEARCH & typeof CALL & typeof PROOF>;

export const STREAMING = {
  /** Takes the proof as it is made, in place of the result. It is closed at the end, or aborted on an error. */
  proofStream: FREE_STREAM,
};
export type StreamingSolveOptions = SolveOptions & OptionsOf<typeof STREAMING>;

export const CERTIFICATE = {
  /** The default is "drat". */
  format: FORMAT,
  /** With false, the proof is text. */
  binary: SWITCH,
};
export type CertificateOptions = OptionsOf<typeof CERTIFICATE>;

export const CHECK = {
  ...LIMITS,
  ...ENGINE,
  /** Overrides what the proof looks like. */
  format: FORMAT,
  /** Overrides what the proof looks like. */
  encoding: oneOf(["text", "binary"]),
  /** Checks unused lemmas too, even without a refutation. */
  everyStep: SWITCH,
  /** Refuses RAT steps. */
  rupOnly: SWITCH,
  /** Whether DRAT's deletions of units and reasons are ignored (the default) or obeyed. */
  deletions: oneOf(["operational", "specified"]),
  /** Whether a verified proof should list the clauses that it uses. */
  clauseCore: SWITCH,
  /** The format in which to return the steps that a verified proof uses. */
  trimmed: FORMAT,
  /** With false, the trimmed proof is text. */
  binary: SWITCH,
  /** Called about every 100 ms. */
  onProgress: callback<CheckProgress>(),
};
export type CheckOptions = OptionsOf<typeof CHECK>;

export const DIMACS = {
  /** Refuses a formula that would get a warning. */
  strict: SWITCH,
  /** Reads, with a warning, a formula that has no header or may be cut short. The answer is about what was read. */
  relaxed: SWITCH,
  /** Told of each oddity that is read all the same, such as more clauses than the header declares. */
  onWarning: callback<string>(),
};
export type DimacsOptions = OptionsOf<typeof DIMACS>;
