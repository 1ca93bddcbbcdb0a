// The one way in for formulas, proofs and solutions: a path's bytes, decompressed, in small chunks.

import { printable } from "../../base/printable.js";
import { isTurnDue, takeTurn } from "../../base/task.js";
import { ByteReader } from "../archives/byte-reader.js";
import { COMMON_UNPACKERS, decompress, type Unpackers } from "../archives/decompress.js";
import { ByteSource, CHUNK_BYTES } from "./byte-source.js";

const UNPACKERS: Unpackers = {
  ...COMMON_UNPACKERS,
  gzip: async () => (await import("./archives/gzip.js")).unpackGzip,
  xz: async () => (await import("./archives/xz.js")).unpackAnyXz,
};

/** What messages call a path. */
export function inputName(path: string): string {
  return path === "-" ? "<stdin>" : printable(path);
}

/**
 * Reads a file, a named pipe or, for "-", standard input. Chunks are never empty and may be kept.
 * An abort throws the signal's reason, even while the writer is silent.
 */
export function readInput(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  return chunksOf(path, signal);
}

/** Like `readInput`, but each chunk is valid only until the next is asked for. `onPlain` is told if it is no archive. */
export function borrowInput(
  path: string,
  signal?: AbortSignal,
  onPlain?: () => void,
): AsyncGenerator<Uint8Array> {
  return chunksOf(path, signal, (source) => {
    source.reuseBuffer();
    onPlain?.();
  });
}

async function* chunksOf(
  path: string,
  signal: AbortSignal | undefined,
  onPlain?: (source: ByteSource) => void,
): AsyncGenerator<Uint8Array> {
  signal?.throwIfAborted();
  const name = inputName(path);
  const source = new ByteSource(path, name);
  const close = (): void => source.close();
  signal?.addEventListener("abort", close);
  try {
    // The file is paced as well as the output, since much of an archive may unpack to nothing.
    const raw = new ByteReader(name, paced(source.chunks, signal));
    yield* paced(
      decompress(raw, UNPACKERS, () => onPlain?.(source)),
      signal,
    );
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

/** Cuts the bytes into small chunks. Reading never waits, so this lets timers and signals run in between. */
async function* paced(chunks: AsyncIterable<Uint8Array>, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  for await (const bytes of chunks) {
    let at = 0;
    do {
      if (isTurnDue()) await takeTurn();
      signal?.throwIfAborted();
      if (bytes.length > 0) yield bytes.subarray(at, at + CHUNK_BYTES);
      at += CHUNK_BYTES;
    } while (at < bytes.length);
  }
}
