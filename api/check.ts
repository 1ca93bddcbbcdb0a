// Anyone's proof, checked.

import { isAbort, runInTurns, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import { checkChunks } from "../certify/check.js";
import { checkSettings, extracted } from "./check-settings.js";
import { ClauseBuffer } from "./clauses.js";
import { Limit } from "./limit.js";
import { CHECK, validate } from "./options.js";
import { deferErrors, openSource, unpackedChunks } from "./proof-source.js";
import type { CheckOptions, Clauses, ProofSource, Verdict } from "./types.js";

/**
 * Checks that a DRAT or LRAT proof, text or binary, plain or compressed, refutes the formula. A proof that is invalid or
 * malformed is no error: its status is "not verified". One in another format, such as FRAT, is a FormatError.
 * A stream is cancelled once the verdict is in.
 */
export async function checkProof(
  clauses: Clauses,
  proof: ProofSource,
  options: CheckOptions = {},
): Promise<Verdict> {
  validate(options, CHECK);
  const limit = new Limit(options);
  const wanted = { ...options };
  deferErrors(proof);
  const buffer = new ClauseBuffer();
  // Refused clauses leave the stream untouched. An abort comes up again at the first chunk.
  await runInTurns(buffer.addAll(clauses), eventLoopTurn, limit).catch(unlessAborted(limit));
  const source = openSource(proof, { name: "proof", takesText: true });
  try {
    const settings = { ...checkSettings(wanted), name: "proof", signal: limit };
    const { verdict, extracts } = await checkChunks(buffer.formula, unpackedChunks(source, limit), settings);
    return { ...verdict, ...(extracts && (await extracted(extracts, wanted, limit))) };
  } catch (error) {
    if (limit.reason && isAbort(error, limit)) return { status: "unknown", reason: limit.reason };
    throw error;
  } finally {
    source.cancel().catch(() => {});
  }
}
