// `solve` and `solveSync`: one formula, solved once.

import { Call } from "../app/call.js";
import type { SolveOptions, StreamingSolveOptions } from "../app/options.js";
import { CALL, PROOF, SEARCH, STREAMING } from "../app/options.js";
import { solveIntoStream, solvingInMemory } from "../app/solve.js";
import type { Clauses, Result } from "../app/types.js";
import { validate } from "../base/options.js";
import { runToEnd } from "../base/task.js";

/** Solves the formula and certifies the answer, and lets the event loop turn meanwhile. */
export async function solve(clauses: Clauses, options: StreamingSolveOptions = {}): Promise<Result> {
  validate(options, SEARCH, CALL, PROOF, STREAMING);
  const call = new Call(options);
  if (options.proofStream) return solveIntoStream(clauses, options, call, options.proofStream);
  return call.run(solvingInMemory(clauses, options, call));
}

/** Like `solve`, but it blocks. So only `onProgress` gets a chance to abort the signal. */
export function solveSync(clauses: Clauses, options: SolveOptions = {}): Result {
  validate(options, SEARCH, CALL, PROOF);
  const call = new Call(options);
  return runToEnd(solvingInMemory(clauses, options, call), call.deadline);
}
