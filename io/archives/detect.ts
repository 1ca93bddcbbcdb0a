// Tells an archive from plain bytes by how it begins.

export type Archive = "gzip" | "xz" | "lzma" | "bzip2";

/** Enough to tell every format. */
export const OPENING_BYTES = 14;

const MAGIC_NUMBERS: readonly (readonly [Archive, readonly number[]])[] = [
  ["gzip", [0x1f, 0x8b]],
  ["xz", [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00]],
  ["bzip2", [0x42, 0x5a, 0x68]],
];

const USUAL_LZMA_PROPERTIES = 0x5d;
export const MAX_LZMA_PROPERTIES = 224;

/** A file that ends inside a magic number is an archive too, and will be found truncated. */
export function archiveOf(opening: Uint8Array): Archive | undefined {
  if (opening.length === 0) return undefined;
  for (const [archive, magic] of MAGIC_NUMBERS)
    if (magic.every((byte, at) => at >= opening.length || opening[at] === byte)) return archive;
  if (opening.length >= OPENING_BYTES) return lzmaHeader(opening) && "lzma";
  return opening[0] === USUAL_LZMA_PROPERTIES && !opening[1] ? "lzma" : undefined;
}

export const mayOpenArchive = (firstTwo: Uint8Array): boolean =>
  firstTwo[1] === 0 || archiveOf(firstTwo) !== undefined;

interface LzmaHeader {
  /** The parameters lc, lp and pb in one byte. */
  readonly properties: number;
  readonly dictionarySize: number;
  /** Of the unpacked bytes. Infinite if only an end marker tells. */
  readonly size: number;
}

/**
 * lzma has no magic number, and its first byte may be the `a` or `d` of a binary proof. So every field
 * must be as encoders write it. A round dictionary size makes the second byte zero, and the third neither
 * `a` nor `d`. The size, with the zero that opens the data, holds four zeros in a row or eight bytes 0xff,
 * which no proof step does.
 */
export function lzmaHeader(opening: Uint8Array): LzmaHeader | undefined {
  const fields = new DataView(opening.buffer, opening.byteOffset, OPENING_BYTES);
  const properties = fields.getUint8(0);
  const dictionarySize = fields.getUint32(1, true);
  const size = fields.getBigInt64(5, true);
  if (properties > MAX_LZMA_PROPERTIES || dictionarySize === 0 || dictionarySize % 2048 !== 0)
    return undefined;
  if (size < -1n || size >= 2n ** 40n || fields.getUint8(13) !== 0) return undefined;
  return { properties, dictionarySize, size: size < 0n ? Number.POSITIVE_INFINITY : Number(size) };
}
