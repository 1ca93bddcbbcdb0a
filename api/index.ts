// `qedsat`: the library. It runs in Node and in browsers.

export type { CheckProgress } from "../app/check/verdict.js";
export {
  ArgumentError,
  BusyError,
  FormatError,
  LimitError,
  StoppedError,
  UserError,
} from "../base/errors.js";
export { Refusal } from "../checker/kernel/index.js";
export { OptionError } from "../solver/host/schema.js";
export { checkProof } from "./check.js";
export { parseDimacs } from "../app/dimacs.js";
export { solve, solveSync } from "./solve.js";
export { Solver } from "./solver.js";
export type {
  CallOptions,
  Certificate,
  CertificateOptions,
  CheckOptions,
  Clauses,
  Dimacs,
  DimacsOptions,
  Literals,
  MinimizeOptions,
  ModelCount,
  ModelsOptions,
  Objective,
  Optimal,
  Optimum,
  ProofSource,
  Result,
  Satisfiable,
  SolveOptions,
  SolverOptions,
  Statistics,
  StreamingSolveOptions,
  Unknown,
  Unsatisfiable,
  Verdict,
} from "../app/types.js";
export { unpack } from "../app/unpack.js";
