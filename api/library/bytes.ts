// Between a caller's strings, bytes and streams, and the small chunks that the readers and writers work in.

import { ArgumentError } from "../../proof/errors.js";
import type { Task } from "../task.js";
import { isTurnDue, takeTurn } from "../task.js";
import { eventLoopTurn } from "../turn.js";
import type { Limit } from "./limit.js";
import { shown } from "./shown.js";

const CHUNK_BYTES = 1 << 16;

/** Collects chunks that are only lent. */
export class ByteCollector {
  private readonly chunks: Uint8Array[] = [];
  private size = 0;

  readonly write = (bytes: Uint8Array): void => {
    this.chunks.push(bytes.slice());
    this.size += bytes.length;
  };

  *join(): Task<Uint8Array> {
    const whole = new Uint8Array(this.size);
    let at = 0;
    for (const chunk of this.chunks) {
      whole.set(chunk, at);
      at += chunk.length;
      yield;
    }
    return whole;
  }
}

export function* joining(chunks: Iterable<Uint8Array>): Task<Uint8Array> {
  const collector = new ByteCollector();
  for (const chunk of chunks) yield collector.write(chunk);
  return yield* collector.join();
}

/** `name` and `wanted` are for the message. */
export function* piecesOf(whole: unknown, name: string, wanted: string): Generator<Uint8Array, void, void> {
  if (typeof whole === "string") {
    // A character that is cut in two can only be part of a comment or of an error.
    const encoder = new TextEncoder();
    for (let at = 0; at < whole.length; at += CHUNK_BYTES)
      yield encoder.encode(whole.slice(at, at + CHUNK_BYTES));
  } else if (ArrayBuffer.isView(whole) && "BYTES_PER_ELEMENT" in whole && whole.BYTES_PER_ELEMENT === 1) {
    const bytes = new Uint8Array(whole.buffer, whole.byteOffset, whole.byteLength);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  } else throw new ArgumentError(`${name} must be ${wanted}, not ${shown(whole)}`);
}

/** Not every browser can iterate over a ReadableStream. */
function iteratorOf(source: object): AsyncIterator<unknown> | undefined {
  if ("getReader" in source) {
    const reader = (source as ReadableStream<unknown>).getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
    };
  }
  return Symbol.asyncIterator in source
    ? (source as AsyncIterable<unknown>)[Symbol.asyncIterator]()
    : undefined;
}

async function* partsOf(source: unknown, limit: Limit): AsyncGenerator<unknown> {
  const stream = iteratorOf(Object(source));
  if (!stream) return yield source;
  try {
    for (let part = await limit.bound(stream.next()); !part.done; part = await limit.bound(stream.next())) {
      yield part.value;
    }
  } finally {
    // Not awaited, since a stream that has stalled may never answer.
    stream.return?.().catch(() => {});
  }
}

/** Lets the event loop turn between chunks, and throws the limit's reason once that is reached. */
export async function* proofChunks(source: unknown, limit: Limit): AsyncGenerator<Uint8Array> {
  for await (const part of partsOf(source, limit)) {
    for (const piece of piecesOf(part, "the proof", "a string, a Uint8Array or a stream of them")) {
      if (isTurnDue()) await takeTurn(eventLoopTurn);
      if (limit.aborted) throw limit.reason;
      yield piece;
    }
  }
}
