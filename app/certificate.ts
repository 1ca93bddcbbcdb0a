// Cuts a certificate from the steps that a session has kept.

import { runToEnd } from "../base/task.js";
import type { Chunks } from "../checker/trim/extracts.js";
import { Extracts, wholeDimacs } from "../checker/trim/extracts.js";
import type { ProofFormat } from "../proof/formats.js";
import type { KeptProof } from "./session.js";

/** The formula in DIMACS, and a proof of it that a fresh kernel has accepted. */
export function certificateOf(kept: KeptProof, format: ProofFormat): { formula: Chunks; proof: Chunks } {
  const { formula, proof } = runToEnd(kept.history.proofOf(kept.call));
  const extracts = new Extracts(formula, proof, proof.ratIds.length > 0);
  return { formula: wholeDimacs(formula), proof: extracts.steps(format) };
}
