// The one way in for formulas, proofs and solutions: a path's bytes, decompressed, in small chunks.

import { printable } from "../../proof/printable.js";
import { eventLoopTurn } from "../turn.js";
import { ByteSource, CHUNK_BYTES } from "./byte-source.js";
import { decompress } from "./decompress.js";

/** File reads and decompression never wait, so timers and signals need a turn made for them. */
const TURN_MS = 10;

/** What messages call a path. */
export function inputName(path: string): string {
  return path === "-" ? "<stdin>" : printable(path);
}

/**
 * Reads a file, a named pipe or, for "-", standard input. Chunks are never empty and may be kept.
 * An abort throws the signal's reason, even while the writer is silent.
 */
export async function* readInput(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  signal?.throwIfAborted();
  const source = new ByteSource(path, inputName(path));
  const close = (): void => source.close();
  signal?.addEventListener("abort", close);
  try {
    let lastTurn = Date.now();
    for await (const bytes of decompress(source)) {
      let at = 0;
      do {
        if (Math.abs(Date.now() - lastTurn) >= TURN_MS) {
          await eventLoopTurn();
          lastTurn = Date.now();
        }
        signal?.throwIfAborted();
        if (bytes.length > 0) yield bytes.subarray(at, at + CHUNK_BYTES);
        at += CHUNK_BYTES;
      } while (at < bytes.length);
    }
    signal?.throwIfAborted();
  } catch (error) {
    // Closing the source makes its readers fail in their own ways; the abort is the real cause.
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}
