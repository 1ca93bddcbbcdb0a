// Unpacks the legacy lzma format: a header and one LZMA stream. It has no checksum, so damage shows
// only if it makes a match impossible or keeps the stream from ending cleanly.

import type { ByteReader } from "./byte-reader.js";
import { archiveOf, lzmaHeader, OPENING_BYTES } from "./detect.js";
import { Dictionary } from "./dictionary.js";
import { damaged, truncated } from "./faults.js";
import { LzmaDecoder, MAX_SYMBOL_BYTES } from "./lzma-decoder.js";
import { RANGE_OPENING_BYTES } from "./range-decoder.js";

const HEADER_BYTES = 13;

export async function* unpackLzma(source: ByteReader): AsyncGenerator<Uint8Array> {
  do yield* unpackStream(source);
  while (await source.skipPadding());
}

async function* unpackStream(source: ByteReader): AsyncGenerator<Uint8Array> {
  const opening = await source.take(HEADER_BYTES + RANGE_OPENING_BYTES);
  const fault = archiveOf(opening.subarray(0, OPENING_BYTES)) === "lzma" ? truncated : damaged;
  if (opening.length < HEADER_BYTES + RANGE_OPENING_BYTES) throw fault(source.name, "lzma");
  const header = lzmaHeader(opening);
  if (header === undefined) throw damaged(source.name, "lzma");
  const decoder = new LzmaDecoder(header.properties, new Dictionary(source.name, header.dictionarySize));
  const { bits } = decoder;
  bits.start(opening.subarray(HEADER_BYTES));
  let left = header.size;
  // After the declared size, the only symbol that may come is an end marker.
  while (decoder.status === "running" && !(left === 0 && decoder.pending === 0 && bits.isAtEnd)) {
    bits.readFrom(await source.readAtLeast(MAX_SYMBOL_BYTES));
    const bytes = decoder.decode(Math.max(left, 1), bits.input.length < MAX_SYMBOL_BYTES);
    source.unread(bits.input.subarray(bits.at));
    left -= bytes.length;
    if (left < 0) throw damaged(source.name, "lzma");
    yield bytes;
  }
  if (decoder.status === "truncated") throw truncated(source.name, "lzma");
  if (decoder.status === "damaged" || (left > 0 && Number.isFinite(left))) throw damaged(source.name, "lzma");
}
