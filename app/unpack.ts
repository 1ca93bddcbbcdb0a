// Archives, for callers who have bytes and no file.

import { Deadline } from "../base/deadline.js";
import { openSource, unpackedChunks } from "./proof-source.js";

/**
 * Unpacks gzip, xz, lzma or bzip2, told by their first bytes. Any other bytes pass through unchanged.
 * The chunks are the caller's to keep. A damaged or truncated archive throws a FormatError, which may
 * come after some chunks. A stream is cancelled when the iteration ends.
 */
export async function* unpack(
  source: Uint8Array | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const input = openSource(source, { name: "input", takesText: false });
  try {
    yield* unpackedChunks(input, new Deadline());
  } finally {
    input.cancel().catch(() => {});
  }
}
