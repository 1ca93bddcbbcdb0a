// Reads a caller's proof or archive, whole or from a stream that may stall or fail.

import type { Deadline } from "../base/deadline.js";
import { ArgumentError } from "../base/errors.js";
import { isTurnDue, takeTurn } from "../base/task.js";
import { inPieces, piecesOf } from "../checker/kernel/readers/index.js";
import { ByteReader } from "../io/archives/byte-reader.js";
import { COMMON_UNPACKERS, decompress, type Unpackers } from "../io/archives/decompress.js";

const UNPACKERS: Unpackers = {
  ...COMMON_UNPACKERS,
  gzip: async () => (await import("../io/archives/gzip.js")).unpackGzip,
};

interface SourceKind {
  /** What messages call it. */
  readonly name: string;
  readonly takesText: boolean;
}

interface OpenSource extends SourceKind {
  next(): Promise<{ readonly done?: boolean | undefined; readonly value?: unknown }>;
  /** May never settle, if the stream has stalled. */
  cancel(): Promise<unknown>;
}

/** A Node stream that fails with no listener ends the process. With this one, the first read throws instead. */
export function deferErrors(source: unknown): void {
  Object(source).on?.("error", () => {});
}

export function openSource(source: unknown, kind: SourceKind): OpenSource {
  const stream = Object(source);
  // Not every browser can iterate over a ReadableStream.
  if ("getReader" in stream) {
    if (stream.locked)
      throw new ArgumentError(`the ${kind.name}'s stream is locked: something else reads it`);
    const reader = (stream as ReadableStream<unknown>).getReader();
    return { ...kind, next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const parts: Iterator<unknown> | AsyncIterator<unknown> =
    Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : [source].values();
  return {
    ...kind,
    next: async () => parts.next(),
    async cancel() {
      // The iterator of a Node stream returns only after its pending read, and only once it has begun.
      stream.destroy?.();
      return parts.return?.();
    },
  };
}

/** Lets the event loop turn between chunks, and throws the deadline's reason once it has passed. */
export async function* unpackedChunks(source: OpenSource, deadline: Deadline): AsyncGenerator<Uint8Array> {
  for await (const bytes of decompress(new ByteReader(source.name, rawChunks(source, deadline)), UNPACKERS)) {
    for (const piece of inPieces(bytes)) {
      await pause(deadline);
      yield piece;
    }
  }
}

async function* rawChunks(source: OpenSource, deadline: Deadline): AsyncGenerator<Uint8Array> {
  const name = `the ${source.name}`;
  const wanted = `${source.takesText ? "a string, " : ""}a Uint8Array or a stream of them`;
  for (;;) {
    await pause(deadline);
    const { done, value } = await deadline.bound(source.next());
    if (done) return;
    if (typeof value === "string" && !source.takesText)
      throw new ArgumentError(`${name} must be ${wanted}, not a string`);
    for (const piece of piecesOf(value, name, wanted)) {
      await pause(deadline);
      // A copy, since the caller's stream may fill the same buffer again.
      yield piece.slice();
    }
  }
}

async function pause(deadline: Deadline): Promise<void> {
  if (isTurnDue()) await takeTurn();
  if (deadline.aborted) throw deadline.reason;
}
