// `checkProof`: checks a proof from any solver.

import { checkSource } from "../app/check/library.js";
import type { CheckOptions } from "../app/options.js";
import { CHECK } from "../app/options.js";
import type { Clauses, ProofSource, Verdict } from "../app/types.js";
import { validate } from "../base/options.js";

/**
 * Checks that a proof in DRAT, LRAT, DPR, LPR, DSR or LSR, text or binary, plain or compressed, refutes the formula. A proof that is invalid or
 * malformed is no error: its status is "not verified". One in another format, such as FRAT, is a FormatError.
 * A stream is cancelled once the verdict is in.
 */
export async function checkProof(
  clauses: Clauses,
  proof: ProofSource,
  options: CheckOptions = {},
): Promise<Verdict> {
  validate(options, CHECK);
  return checkSource(clauses, proof, options);
}
