// Between a caller's options and the checker's settings and extracts.

import type { Stop } from "../base/task.js";
import { runInTurns } from "../base/task.js";
import { eventLoopTurn } from "../base/turn.js";
import type { CheckSettings } from "../certify/check.js";
import type { Extracts } from "../checker/trim/extracts.js";
import { joining } from "./bytes.js";
import { throttled } from "./limit.js";
import { encodingOf } from "./options.js";
import type { CheckOptions } from "./types.js";

export function checkSettings(options: CheckOptions): Omit<CheckSettings, "name" | "signal"> {
  const { format, encoding, onNotice } = options;
  const report = throttled(options.onProgress);
  return {
    engine: options.engine ?? "wasm",
    everyStep: options.everyStep === true,
    rupOnly: options.rupOnly === true,
    deletions: options.deletions ?? "operational",
    format: { ...(format && { format }), ...(encoding && { encoding }) },
    wantsExtracts: options.clauseCore || options.trimmed !== undefined,
    onNotice,
    onProgress: (progress) => report(() => progress),
  };
}

export async function extracted(
  extracts: Extracts,
  options: CheckOptions,
  stop: Stop,
): Promise<{ clauseCore?: number[]; trimmed?: Uint8Array }> {
  const steps = options.trimmed && extracts[options.trimmed](encodingOf(options));
  return {
    ...(options.clauseCore && { clauseCore: extracts.coreIndices() }),
    ...(steps && { trimmed: await runInTurns(joining(steps), eventLoopTurn, stop) }),
  };
}
