// The one way in for formulas, proofs and solutions: a path's bytes, decompressed, in small chunks.

import { printable } from "../../base/printable.js";
import { eventLoopTurn } from "../../base/turn.js";
import { ByteReader } from "../archives/byte-reader.js";
import { COMMON_UNPACKERS, decompress, type Unpackers } from "../archives/decompress.js";
import { ByteSource, CHUNK_BYTES } from "./byte-source.js";

const UNPACKERS: Unpackers = {
  ...COMMON_UNPACKERS,
  gzip: async () => (await import("./archives/gzip.js")).unpackGzip,
  xz: async () => (await import("./archives/xz.js")).unpackAnyXz,
};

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
  const name = inputName(path);
  const source = new ByteSource(path, name);
  const close = (): void => source.close();
  signal?.addEventListener("abort", close);
  try {
    // The file is paced as well as the output, since much of an archive may unpack to nothing.
    const raw = new ByteReader(name, paced(source.chunks, signal));
    yield* paced(decompress(raw, UNPACKERS), signal);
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

/** The same bytes in small chunks, with turns of the event loop in between. */
async function* paced(chunks: AsyncIterable<Uint8Array>, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  let lastTurn = Date.now();
  for await (const bytes of chunks) {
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
}
