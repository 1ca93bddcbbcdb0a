// Converts between a caller's whole strings or byte arrays and the small chunks of the readers and writers.

import { ArgumentError } from "../base/errors.js";
import { shown } from "../base/shown.js";
import type { Task } from "../base/task.js";

const CHUNK_BYTES = 1 << 16;

/** Collects a copy of each chunk, since the writer reuses its buffer. */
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

export function* inPieces(bytes: Uint8Array): Generator<Uint8Array, void, void> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** `name` and `wanted` are for the message. */
export function* piecesOf(whole: unknown, name: string, wanted: string): Generator<Uint8Array, void, void> {
  if (typeof whole === "string") {
    // A character that is cut in two can only be part of a comment or of an error.
    const encoder = new TextEncoder();
    for (let at = 0; at < whole.length; at += CHUNK_BYTES)
      yield encoder.encode(whole.slice(at, at + CHUNK_BYTES));
  } else if (ArrayBuffer.isView(whole) && "BYTES_PER_ELEMENT" in whole && whole.BYTES_PER_ELEMENT === 1) {
    yield* inPieces(new Uint8Array(whole.buffer, whole.byteOffset, whole.byteLength));
  } else throw new ArgumentError(`${name} must be ${wanted}, not ${shown(whole)}`);
}
