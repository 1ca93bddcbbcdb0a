// Reads the words that `log.ts` describes.

import { DELETION, LOG_HEADER_WORDS } from "./log.js";

/** The arrays are views of the log. */
export interface LogSink {
  add(id: number, literals: Int32Array, hints: Int32Array, origin: number): void;
  delete(id: number): void;
}

/** Hands over each step up to the first that is cut short or has a negative count. Returns where that starts. */
export function readStepLog(log: Int32Array, sink: LogSink): number {
  for (let at = 0; ; ) {
    if (at + 2 <= log.length && log[at] === DELETION) {
      sink.delete(log[at + 1]);
      at += 2;
      continue;
    }
    const literals = at + LOG_HEADER_WORDS;
    if (literals > log.length) return at;
    const hints = literals + log[at + 2];
    const end = hints + log[at + 3];
    if (hints < literals || end < hints || end > log.length) return at;
    sink.add(log[at + 1], log.subarray(literals, hints), log.subarray(hints, end), log[at]);
    at = end;
  }
}
