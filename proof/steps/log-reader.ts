// Reads the steps of a log.

import * as Step from "./layout.js";
import { NO_WITNESS } from "./witness.js";

/** The arrays are views of the log. */
export interface Lemma {
  readonly id: number;
  readonly literals: Int32Array;
  readonly hints: Int32Array;
  readonly witness: Int32Array;
}

interface LogSink {
  add(id: number, literals: Int32Array, hints: Int32Array, witness: Int32Array): void;
  delete(id: number): void;
}

/** Gets each lemma where it lies, since two views cost more than most of what is done with a short one. */
export interface InPlaceSink {
  addAt(log: Int32Array, at: number): void;
  delete(id: number): void;
}

export const literalsAt = (log: Int32Array, at: number): Int32Array =>
  log.subarray(Step.literalsStart(at), Step.literalsEnd(log, at));

const hintsAt = (log: Int32Array, at: number): Int32Array =>
  log.subarray(Step.hintsStart(log, at), Step.lemmaEnd(log, at));

export const witnessAt = (log: Int32Array, at: number): Int32Array =>
  Step.hasWitness(log, at) ? log.subarray(Step.witnessStart(log, at), Step.hintsStart(log, at)) : NO_WITNESS;

export const lemmaAt = (log: Int32Array, at: number): Lemma => ({
  id: Step.idOf(log, at),
  literals: literalsAt(log, at),
  hints: hintsAt(log, at),
  witness: witnessAt(log, at),
});

/** Hands over each step up to the first that is cut short or has a negative count. Returns where that starts. */
export function walkStepLog(log: Int32Array, sink: InPlaceSink): number {
  let at = 0;
  while (at + Step.DELETION_WORDS <= log.length) {
    if (Step.isDeletion(log, at)) {
      sink.delete(Step.idOf(log, at));
      at += Step.DELETION_WORDS;
    } else if (Step.isWholeLemma(log, at, log.length)) {
      const end = Step.lemmaEnd(log, at);
      sink.addAt(log, at);
      at = end;
    } else break;
  }
  return at;
}

/** The same, with views. */
export function readStepLog(log: Int32Array, sink: LogSink): number {
  return walkStepLog(log, {
    addAt: (_, at) => sink.add(Step.idOf(log, at), literalsAt(log, at), hintsAt(log, at), witnessAt(log, at)),
    delete: (id) => sink.delete(id),
  });
}
