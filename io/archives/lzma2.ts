// Unpacks LZMA2, the contents of an xz block: chunks that are each stored or coded with LZMA.

import type { ByteReader } from "./byte-reader.js";
import { MAX_LZMA_PROPERTIES } from "./detect.js";
import type { Dictionary } from "./dictionary.js";
import { damaged, truncated } from "./faults.js";
import { LzmaDecoder } from "./lzma-decoder.js";
import { RANGE_OPENING_BYTES } from "./range-decoder.js";

// A chunk's first byte. From CODED on, its low five bits belong to the size, and each kind also
// resets what the one before it does.
const END = 0x00;
const STORED_WITH_NEW_DICTIONARY = 0x01;
const STORED = 0x02;
const CODED = 0x80;
const NEW_STATE = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_DICTIONARY = 0xe0;

export async function takeExactly(source: ByteReader, count: number): Promise<Uint8Array> {
  const bytes = await source.take(count);
  if (bytes.length < count) throw truncated(source.name, "xz");
  return bytes;
}

const sizeAt = (header: Uint8Array, at: number): number => (header[at] << 8) + header[at + 1] + 1;

/** LZMA2 also limits lc + lp, so that a chunk of a few bytes cannot ask for megabytes of fresh probabilities. */
const areAllowed = (properties: number): boolean =>
  properties <= MAX_LZMA_PROPERTIES && (properties % 9) + (Math.floor(properties / 9) % 5) <= 4;

/** Passes each piece of output to `onOutput` as well, and returns how many bytes it has read. */
export async function* unpackLzma2(
  source: ByteReader,
  dictionary: Dictionary,
  onOutput: (bytes: Uint8Array) => void,
): AsyncGenerator<Uint8Array, number> {
  let decoder: LzmaDecoder | undefined;
  for (let bytesRead = 0; ; ) {
    const [kind] = await takeExactly(source, 1);
    if (kind === END) return bytesRead + 1;
    if (kind === STORED_WITH_NEW_DICTIONARY || kind >= NEW_DICTIONARY) {
      dictionary.clear();
      decoder = undefined;
    } else if (bytesRead === 0 || (kind > STORED && kind < CODED)) throw damaged(source.name, "xz");

    const header = await takeExactly(source, kind >= NEW_PROPERTIES ? 5 : kind >= CODED ? 4 : 2);
    const packedSize = sizeAt(header, kind >= CODED ? 2 : 0);
    const packed = await source.take(packedSize);
    const fault = packed.length < packedSize ? truncated : damaged;
    bytesRead += 1 + header.length + packedSize;
    if (kind < CODED) {
      dictionary.append(packed);
      onOutput(packed);
      yield packed;
      continue;
    }

    const properties: number | undefined = kind >= NEW_PROPERTIES ? header[4] : decoder?.properties;
    if (properties === undefined || !areAllowed(properties)) throw damaged(source.name, "xz");
    if (decoder === undefined || kind >= NEW_STATE) decoder = new LzmaDecoder(properties, dictionary);
    const { bits } = decoder;
    if (packed.length < RANGE_OPENING_BYTES || !bits.start(packed)) throw fault(source.name, "xz");
    bits.readFrom(packed.subarray(RANGE_OPENING_BYTES));
    for (let left = ((kind & 0x1f) << 16) + sizeAt(header, 0); left > 0; ) {
      const bytes = decoder.decode(left, true);
      left -= bytes.length;
      onOutput(bytes);
      yield bytes;
      if (decoder.status !== "running") throw fault(source.name, "xz");
    }
    if (decoder.pending > 0 || RANGE_OPENING_BYTES + bits.at !== packedSize || !bits.isAtEnd)
      throw fault(source.name, "xz");
  }
}
