// Unpacks gzip, xz, lzma and bzip2, and passes other bytes through.
// Each decoder is loaded only when it is needed, so a plain file pays for none.
// An archive may hold several streams and zero padding; anything else after it is refused, never dropped.

import type { ByteReader } from "./byte-reader.js";
import { type Archive, archiveOf, mayOpenArchive, OPENING_BYTES } from "./detect.js";

/** The caller may keep its chunks. An empty one only marks a chance to pause. */
export type Unpacker = (source: ByteReader) => AsyncGenerator<Uint8Array>;
export type Unpackers = Record<Archive, () => Promise<Unpacker>>;

/** All but gzip's, so that a bundle that has Node's zlib does not carry a second inflater. */
export const COMMON_UNPACKERS: Omit<Unpackers, "gzip"> = {
  xz: async () => (await import("./xz.js")).unpackXz,
  lzma: async () => (await import("./lzma.js")).unpackLzma,
  bzip2: async () => (await import("./bzip2.js")).unpackBzip2,
};

/** `onPlain` is told if the bytes are no archive. From then on, none are kept here once they have been passed on. */
export async function* decompress(
  source: ByteReader,
  unpackers: Unpackers,
  onPlain?: () => void,
): AsyncGenerator<Uint8Array> {
  // Two bytes suffice to recognize plain text, so a writer that waits for an answer to a short line is not kept waiting.
  const archive = mayOpenArchive(await source.peek(2))
    ? archiveOf(await source.peek(OPENING_BYTES))
    : undefined;
  if (archive !== undefined) return yield* (await unpackers[archive]())(source);
  onPlain?.();
  for (let bytes = await source.read(); bytes !== undefined; bytes = await source.read()) yield bytes;
}
