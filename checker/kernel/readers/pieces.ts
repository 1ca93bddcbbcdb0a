// Cuts a caller's whole string or byte array into the small chunks that the readers take.

import { ArgumentError } from "../../../base/errors.js";
import { shown } from "../../../base/shown.js";

const CHUNK_BYTES = 1 << 16;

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
