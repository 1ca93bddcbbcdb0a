// `qedsat`: the library. It runs in Node and in browsers.

export type { CheckProgress } from "../app/check/verdict.js";
export { parseDimacs } from "../app/dimacs.js";
export type {
  CallOptions,
  CertificateOptions,
  CheckOptions,
  DimacsOptions,
  MinimizeOptions,
  ModelsOptions,
  SolveOptions,
  SolverCallOptions,
  SolverOptions,
  StreamingSolveOptions,
} from "../app/options.js";
export type {
  Certificate,
  Clauses,
  Dimacs,
  Literals,
  ModelCount,
  Objective,
  Optimal,
  Optimum,
  ProofSource,
  Propagation,
  Result,
  ResultWithoutModel,
  Satisfiable,
  Statistics,
  Unknown,
  Unsatisfiable,
  Verdict,
} from "../app/types.js";
export { unpack } from "../app/unpack.js";
export {
  ArgumentError,
  BusyError,
  FormatError,
  LimitError,
  StoppedError,
  UserError,
} from "../base/errors.js";
export { OptionError } from "../base/options.js";
export { Refusal } from "../checker/kernel/refusal.js";
export { checkProof } from "./check.js";
export { solve, solveSync } from "./solve.js";
export { Solver } from "./solver.js";
