// Reads the words that `log.ts` describes.

import { DELETION, LOG_HEADER_WORDS } from "./log.js";

/** The arrays are views of the log. */
export interface LogSink {
  add(id: number, literals: Int32Array, hints: Int32Array, origin: number): void;
  delete(id: number): void;
}

/** Gets each lemma where it lies, since two views cost more than most of what is done with a short one. */
export interface InPlaceSink {
  /** The step begins at `at`, and its hints run from `hints` to `end`. */
  addAt(log: Int32Array, at: number, hints: number, end: number): void;
  delete(id: number): void;
}

/** Hands over each step up to the first that is cut short or has a negative count. Returns where that starts. */
export function walkStepLog(log: Int32Array, sink: InPlaceSink): number {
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
    sink.addAt(log, at, hints, end);
    at = end;
  }
}

/** The same, with views. */
export function readStepLog(log: Int32Array, sink: LogSink): number {
  return walkStepLog(log, {
    addAt: (_, at, hints, end) =>
      sink.add(log[at + 1], log.subarray(at + LOG_HEADER_WORDS, hints), log.subarray(hints, end), log[at]),
    delete: (id) => sink.delete(id),
  });
}
