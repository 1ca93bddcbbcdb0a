// Reads a caller's proof, whole or from a stream that may stall or fail.

import { ArgumentError } from "../../proof/errors.js";
import { isTurnDue, takeTurn } from "../task.js";
import { eventLoopTurn } from "../turn.js";
import { piecesOf } from "./bytes.js";
import type { Limit } from "./limit.js";

export interface OpenProof {
  next(): Promise<{ readonly done?: boolean | undefined; readonly value?: unknown }>;
  /** May never settle, if the stream has stalled. */
  cancel(): Promise<unknown>;
}

/** A Node stream that fails before it is read would end the process. Reading it throws that error again. */
export function deferErrors(source: unknown): void {
  Object(source).on?.("error", () => {});
}

export function openProof(source: unknown): OpenProof {
  const stream = Object(source);
  // Not every browser can iterate over a ReadableStream.
  if ("getReader" in stream) {
    if (stream.locked) throw new ArgumentError("the proof's stream is locked: something else reads it");
    const reader = (stream as ReadableStream<unknown>).getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const parts: Iterator<unknown> | AsyncIterator<unknown> =
    Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : [source].values();
  return {
    next: async () => parts.next(),
    async cancel() {
      // The iterator of a Node stream returns only after its pending read, and only once it has begun.
      stream.destroy?.();
      return parts.return?.();
    },
  };
}

/** Lets the event loop turn between chunks, and throws the limit's reason once that is reached. */
export async function* proofChunks(proof: OpenProof, limit: Limit): AsyncGenerator<Uint8Array> {
  async function pause(): Promise<void> {
    if (isTurnDue()) await takeTurn(eventLoopTurn);
    if (limit.aborted) throw limit.reason;
  }
  for (;;) {
    await pause();
    const { done, value } = await limit.bound(proof.next());
    if (done) return;
    for (const piece of piecesOf(value, "the proof", "a string, a Uint8Array or a stream of them")) {
      await pause();
      yield piece;
    }
  }
}
