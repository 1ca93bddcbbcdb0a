// Logs the trail of each conflict as a line of JSON, which `qedsat explain` reads.

import { MAX_VARIABLE } from "../../checker/kernel/readers/index.js";
import type { OutputFile } from "../../io/node/output-file.js";
import { EXTENSION_RANGE } from "../../proof/steps/extensions.js";
import type { TraceListener } from "../../solver/host/trace.js";

/** An incremental run numbers its extension variables past those that a file may name, so they count down instead. */
function nameable(_key: string, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) < EXTENSION_RANGE) return value;
  return Math.sign(value) * (MAX_VARIABLE - (Math.abs(value) - EXTENSION_RANGE));
}

/** The log comes first, so that it has the conflict that `next` may refuse. */
export function trailLogger(file: Pick<OutputFile, "write">, next: TraceListener | undefined): TraceListener {
  return {
    onLearning(learning) {
      const { trail, conflict, learned } = learning;
      file.write(Buffer.from(`${JSON.stringify({ trail, conflict, learned }, nameable)}\n`));
      next?.onLearning?.(learning);
    },
  };
}
