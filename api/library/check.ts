// Anyone's proof, checked.

import { checkChunks } from "../check.js";
import { isAbort, runInTurns } from "../task.js";
import { eventLoopTurn } from "../turn.js";
import { proofChunks } from "./bytes.js";
import { checkSettings, extracted } from "./check-settings.js";
import { ClauseBuffer } from "./clauses.js";
import { Limit } from "./limit.js";
import { CHECK, validate } from "./options.js";
import type { CheckOptions, Clauses, ProofSource, Verdict } from "./types.js";

/**
 * Checks that a DRAT or LRAT proof, text or binary, refutes the formula. A proof that is invalid or
 * malformed is no error: its status is "not verified". A stream is cancelled once the verdict is in.
 */
export async function checkProof(
  clauses: Clauses,
  proof: ProofSource,
  options: CheckOptions = {},
): Promise<Verdict> {
  validate(options, CHECK);
  const limit = new Limit(options);
  const chunks = proofChunks(proof, limit);
  try {
    const buffer = new ClauseBuffer();
    await runInTurns(buffer.addAll(clauses), eventLoopTurn, limit);
    const settings = { ...checkSettings(options), name: "proof", signal: limit };
    const { verdict, extracts } = await checkChunks(buffer.formula, chunks, settings);
    return { ...verdict, ...(extracts && (await extracted(extracts, options, limit))) };
  } catch (error) {
    if (limit.reason && isAbort(error, limit)) return { status: "unknown", reason: limit.reason };
    throw error;
  } finally {
    await chunks.return(undefined);
  }
}
