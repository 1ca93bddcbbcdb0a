// Tells gzip, xz and bzip2 from plain bytes by how they begin, and unpacks them.
// Each unpacker loads its library only when called, so a plain file pays for none.
// An archive may hold several streams and zero padding; anything else after it is refused, never dropped.

import { unpackBzip2 } from "./archives/bzip2.js";
import { unpackGzip } from "./archives/gzip.js";
import { unpackXz } from "./archives/xz.js";
import type { ByteSource } from "./byte-source.js";

const ARCHIVES = [
  { magic: [0x1f, 0x8b], unpack: unpackGzip },
  { magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00], unpack: unpackXz },
  { magic: [0x42, 0x5a, 0x68], unpack: unpackBzip2 },
];

export async function* decompress(source: ByteSource): AsyncGenerator<Uint8Array> {
  const [first] = await source.peek(1);
  const archive = ARCHIVES.find(({ magic }) => magic[0] === first);
  if (archive !== undefined) {
    // A file that ends inside the magic number is an archive too, and will be found truncated.
    const opening = await source.peek(archive.magic.length);
    if (opening.every((byte, at) => byte === archive.magic[at])) return yield* archive.unpack(source);
  }
  for (let bytes = await source.read(); bytes !== undefined; bytes = await source.read()) yield bytes;
}
