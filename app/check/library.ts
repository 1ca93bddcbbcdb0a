// A check as the library's user asks for it: from options to a verdict that holds the wanted parts of the proof.

import { Deadline } from "../../base/deadline.js";
import type { Stop } from "../../base/task.js";
import { isAbort, runInTurns, unlessAborted } from "../../base/task.js";
import { SealedFormula } from "../../checker/kernel/index.js";
import { withClauses } from "../../checker/kernel/readers/index.js";
import type { Extracts } from "../../checker/trim/extracts.js";
import { joining } from "../bytes.js";
import { stopReason } from "../call.js";
import type { CheckOptions } from "../options.js";
import { deferErrors, openSource, unpackedChunks } from "../proof-source.js";
import { encodingOf, throttled } from "../settings.js";
import type { Clauses, Extracted, ProofSource, Verdict } from "../types.js";
import type { CheckSettings } from "./check.js";
import { checkChunks } from "./check.js";
import type { ProofVerdict } from "./verdict.js";

/** `check` runs the check with the settings that the options come to. */
export async function verdictBy(
  { ...options }: CheckOptions,
  check: (settings: Omit<CheckSettings, "name">, deadline: Deadline) => Promise<ProofVerdict>,
): Promise<Verdict> {
  const { engine, everyStep, rupOnly, deletions, format, encoding, onNotice } = options;
  const deadline = new Deadline(options.timeLimit, options.signal);
  const report = throttled(options.onProgress);
  let parts: Extracted = {};
  async function keepParts(extracts: Extracts): Promise<void> {
    parts = await partsOf(extracts, options, deadline);
  }
  const settings: Omit<CheckSettings, "name"> = {
    engine,
    everyStep,
    rupOnly,
    deletions,
    format: { ...(format && { format }), ...(encoding && { encoding }) },
    onNotice,
    onProgress: (progress) => report(() => progress),
    onVerified: options.clauseCore || options.trimmed ? keepParts : undefined,
  };
  try {
    return { ...(await check(settings, deadline)), ...parts };
  } catch (error) {
    if (isAbort(error, deadline)) return { status: "unknown", reason: stopReason(deadline) };
    throw error;
  } finally {
    deadline.release();
  }
}

async function partsOf(extracts: Extracts, options: CheckOptions, stop: Stop): Promise<Extracted> {
  const { clauseCore, trimmed, binary } = options;
  const steps = trimmed && extracts.steps({ format: trimmed, encoding: encodingOf(binary) });
  return {
    ...(clauseCore && { clauseCore: extracts.coreIndices() }),
    ...(steps && { trimmed: await runInTurns(joining(steps), stop) }),
  };
}

export function checkSource(clauses: Clauses, proof: ProofSource, options: CheckOptions): Promise<Verdict> {
  return verdictBy(options, async (settings, signal) => {
    deferErrors(proof);
    // Refused clauses leave the stream untouched.
    const sealing = withClauses(SealedFormula.empty(), clauses);
    const formula = await runInTurns(sealing, signal).catch(unlessAborted(signal));
    const source = openSource(proof, { name: "proof", takesText: true });
    try {
      if (!formula) throw signal.reason;
      return await checkChunks(formula, unpackedChunks(source, signal), {
        ...settings,
        name: "proof",
        signal,
      });
    } finally {
      source.cancel().catch(() => {});
    }
  });
}
