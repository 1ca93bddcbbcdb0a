// Turns valid options into settings, with every default filled in. The command's flags come here too.

import { OptionError } from "../base/options.js";
import type { Stop } from "../base/task.js";
import type { Encoding, FormatName } from "../proof/formats.js";
import { DEFAULT_FORMAT, FORMAT_NAMES, FORMATS } from "../proof/formats.js";
import { parseOptions } from "../solver/host/schema.js";
import type { CallSettings } from "../solver/run/settings.js";
import { auditor } from "./audit.js";
import type { SearchLimits, SolverOptions } from "./options.js";
import type { SolveSettings } from "./session.js";

const PROGRESS_MILLISECONDS = 100;

/**
 * `format` is that of the proof that the run may have to give, and decides whether it uses RAT steps unasked.
 * Kept steps may be asked for in any format.
 */
export function solveSettings(given: SolverOptions, format?: FormatName): SolveSettings {
  const { audit, check = true, engine = audit ? "js" : "wasm", keepProofs, onNotice } = given;
  if (audit && engine === "wasm") throw new OptionError("audit", 'needs the engine "js"');
  if (keepProofs && !check)
    throw new OptionError("check", "cannot be off for a certificate or a core of clauses");
  const formats = keepProofs && !format ? FORMAT_NAMES : [format ?? DEFAULT_FORMAT];
  const options = parseOptions({
    ...given,
    rat: given.rat ?? formats.every((name) => FORMATS[name].usesRat),
  });
  const traceListener = audit ? auditor(options) : undefined;
  return { options, engine, check, traceListener, keepsHistory: keepProofs, onNotice };
}

export function callSettings(
  { conflictLimit, onProgress }: SearchLimits,
  signal: Stop,
  phases?: Int32Array,
): CallSettings {
  return { conflictLimit, signal, phases, onProgress: onProgress && throttled(onProgress) };
}

export const encodingOf = (binary = true): Encoding => (binary ? "binary" : "text");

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
