// `qedsat`: the library. It runs in Node and in browsers.

export { Refusal } from "../checker/kernel/refusal.js";
export { ArgumentError, BusyError, FormatError, LimitError, UserError } from "../proof/errors.js";
export { OptionError } from "../solver/host/schema.js";
export { checkProof } from "./library/check.js";
export { parseDimacs } from "./library/dimacs.js";
export { solve, solveSync } from "./library/solve.js";
export { Solver } from "./library/solver.js";
export type {
  CallOptions,
  Certificate,
  CertificateOptions,
  CheckOptions,
  Clauses,
  Dimacs,
  DimacsOptions,
  Literals,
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
} from "./library/types.js";
export { unpack } from "./library/unpack.js";
export type { CheckProgress } from "./verdict.js";
