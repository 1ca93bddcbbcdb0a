// Turns valid options into settings, with every default filled in. The command's flags come here too.

import type { CheckSettings } from "./check/check.js";
import type { Stop } from "../base/task.js";
import type { Encoding } from "../proof/formats.js";
import { DEFAULT_FORMAT, FORMATS, type FormatName } from "../proof/formats.js";
import { OptionError, parseOptions } from "../solver/host/schema.js";
import type { CallSettings, SolveSettings } from "../solver/run/settings.js";
import { DEFAULT_CHECK } from "../solver/run/settings.js";
import { auditor } from "./audit.js";
import type { CheckOptions, ProofOptions, SearchLimits, SolverOptions } from "./types.js";

const PROGRESS_MILLISECONDS = 100;

/**
 * `format` is that of the proof that the run may have to give. LRAT is RUP-only unless the user asks for RAT, since
 * lrat-trim refuses RAT steps. A kept proof counts as LRAT, since a certificate may be asked for in either format.
 */
export function solveSettings(
  given: SolverOptions,
  format: FormatName = given.keepProofs ? "lrat" : DEFAULT_FORMAT,
): SolveSettings {
  const { audit, check = true, engine = audit ? "js" : "wasm", keepProofs, onNotice } = given;
  if (audit && engine === "wasm") throw new OptionError("audit", 'needs the engine "js"');
  if (keepProofs && !check)
    throw new OptionError("check", "cannot be off for a certificate or a core of clauses");
  const options = parseOptions({ ...given, rat: given.rat ?? FORMATS[format].usesRat });
  const traceListener = audit ? auditor(options) : undefined;
  return { options, engine, check, traceListener, keepsHistory: keepProofs, onNotice };
}

export function callSettings(
  { conflictLimit, onProgress }: SearchLimits,
  signal: Stop,
  phases?: Int32Array,
): CallSettings {
  return { conflictLimit, signal, phases, onProgress: throttled(onProgress) };
}

export function checkSettings(given: CheckOptions): Omit<CheckSettings, "name" | "signal"> {
  const { format, encoding, onNotice } = given;
  const report = throttled(given.onProgress);
  return {
    engine: given.engine ?? DEFAULT_CHECK.engine,
    everyStep: given.everyStep ?? DEFAULT_CHECK.everyStep,
    rupOnly: given.rupOnly ?? DEFAULT_CHECK.rupOnly,
    deletions: given.deletions ?? DEFAULT_CHECK.deletions,
    format: { ...(format && { format }), ...(encoding && { encoding }) },
    wantsExtracts: given.clauseCore || given.trimmed !== undefined,
    onNotice,
    onProgress: (progress) => report(() => progress),
  };
}

export const encodingOf = ({ binary = true }: Pick<ProofOptions, "binary">): Encoding =>
  binary ? "binary" : "text";

/** Calls the listener about every 100 ms, and computes the progress only then. */
export function throttled<Progress>(
  listener: ((progress: Progress) => void) | undefined,
): (progress: () => Progress) => void {
  let dueAt = performance.now() + PROGRESS_MILLISECONDS;
  return (progress) => {
    if (!listener || performance.now() < dueAt) return;
    dueAt = performance.now() + PROGRESS_MILLISECONDS;
    listener(progress());
  };
}
