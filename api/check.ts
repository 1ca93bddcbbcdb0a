// `checkProof`: checks a proof from any solver.

import { checkChunks } from "../app/check/check.js";
import { Deadline } from "../base/deadline.js";
import type { Stop } from "../base/task.js";
import { isAbort, runInTurns, unlessAborted } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import { SealedFormula } from "../checker/kernel/index.js";
import { withClauses } from "../checker/kernel/readers/index.js";
import type { Extracts } from "../checker/trim/extracts.js";
import { joining } from "../app/bytes.js";
import { stopReason } from "../app/call.js";
import { CHECK, validate } from "../app/options.js";
import { deferErrors, openSource, unpackedChunks } from "../app/proof-source.js";
import { checkSettings, encodingOf } from "../app/settings.js";
import type { CheckOptions, Clauses, ProofSource, Verdict } from "../app/types.js";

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
  const wanted = { ...options };
  const deadline = new Deadline(wanted.timeLimit, wanted.signal);
  deferErrors(proof);
  // Refused clauses leave the stream untouched.
  const formula = await runInTurns(
    withClauses(SealedFormula.empty(), clauses),
    eventLoopTurn,
    deadline,
  ).catch(unlessAborted(deadline));
  const source = openSource(proof, { name: "proof", takesText: true });
  try {
    if (!formula) throw deadline.reason;
    const settings = { ...checkSettings(wanted), name: "proof", signal: deadline };
    const { verdict, extracts } = await checkChunks(formula, unpackedChunks(source, deadline), settings);
    return { ...verdict, ...(extracts && (await extracted(extracts, wanted, deadline))) };
  } catch (error) {
    return unknownIfStopped(error, deadline);
  } finally {
    source.cancel().catch(() => {});
  }
}

export function unknownIfStopped(error: unknown, stop: Stop): Verdict {
  if (isAbort(error, stop)) return { status: "unknown", reason: stopReason(stop) };
  throw error;
}

export async function extracted(
  extracts: Extracts,
  options: CheckOptions,
  stop: Stop,
): Promise<{ clauseCore?: number[]; trimmed?: Uint8Array }> {
  const steps = options.trimmed && extracts.steps({ format: options.trimmed, encoding: encodingOf(options) });
  return {
    ...(options.clauseCore && { clauseCore: extracts.coreIndices() }),
    ...(steps && { trimmed: await runInTurns(joining(steps), eventLoopTurn, stop) }),
  };
}
