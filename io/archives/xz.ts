// Unpacks the xz container: streams of checksummed blocks, each stream closed by an index of its blocks.
// What follows from the data, such as checksums, sizes and the index, is rebuilt and compared with the file.

import { FormatError } from "../../base/errors.js";
import type { ByteReader } from "./byte-reader.js";
import { Crc, littleEndian } from "./crc.js";
import type { Unpacker } from "./decompress.js";
import { archiveOf } from "./detect.js";
import { Dictionary } from "./dictionary.js";
import { damaged, XZ_UNSUPPORTED } from "./faults.js";
import { takeExactly, unpackLzma2 } from "./lzma2.js";

const MAGIC_BYTES = 6;
const STREAM_HEADER_BYTES = 12;
const FOOTER_MAGIC = [0x59, 0x5a];
const INDEX_MARK = 0;
/** By their ids. The fourth check in use is SHA-256. */
const CHECK_WIDTHS: Partial<Record<number, 0 | 32 | 64>> = { 0: 0, 1: 32, 4: 64 };

// The flags of a block.
const EXTRA_FILTERS = 0x03;
const RESERVED = 0x3c;
const HAS_PACKED_SIZE = 0x40;
const HAS_SIZE = 0x80;

const LZMA2_FILTER = 0x21;
const MAX_DICTIONARY_CODE = 40;

const crc32 = (bytes: ArrayLike<number>): number[] => new Crc(32).update(Uint8Array.from(bytes)).digest();
const paddingAfter = (length: number): number[] => new Array(-length & 3).fill(0);
const varint = (value: number): number[] =>
  value < 0x80 ? [value] : [0x80 | (value % 0x80), ...varint(Math.floor(value / 0x80))];

/** `unpackRest` takes over at the first stream that needs a check or a filter that this decoder lacks. */
export async function* unpackXz(source: ByteReader, unpackRest?: Unpacker): AsyncGenerator<Uint8Array> {
  do {
    if (archiveOf(await source.peek(MAGIC_BYTES)) !== "xz") throw damaged(source.name, "xz");
    if (unpackRest && !(await isSupported(source))) return yield* unpackRest(source);
    yield* unpackStream(source);
  } while (await source.skipPadding());
}

/** Judges the next stream by its check and by the filters of its first block. */
async function isSupported(source: ByteReader): Promise<boolean> {
  const opening = await source.peek(STREAM_HEADER_BYTES + 2);
  const [check = 0, blockFlags = 0] = [opening.at(MAGIC_BYTES + 1), opening.at(STREAM_HEADER_BYTES + 1)];
  return check in CHECK_WIDTHS && (blockFlags & EXTRA_FILTERS) === 0;
}

async function* unpackStream(source: ByteReader): AsyncGenerator<Uint8Array> {
  const flags = (await takeExactly(source, MAGIC_BYTES + 2)).subarray(MAGIC_BYTES);
  await expect(source, crc32(flags));
  const checkWidth = CHECK_WIDTHS[flags[1]];
  if (flags[0] !== 0 || checkWidth === undefined) throw unsupported(source);

  const blocks: number[][] = [];
  while ((await source.peek(1))[0] !== INDEX_MARK) blocks.push(yield* unpackBlock(source, checkWidth));

  const index = [INDEX_MARK, ...varint(blocks.length), ...blocks.flat()];
  index.push(...paddingAfter(index.length));
  const footer = [...littleEndian(index.length / 4), ...flags];
  await expect(source, [...index, ...crc32(index), ...crc32(footer), ...footer, ...FOOTER_MAGIC]);
}

/** Returns the block's entry in the index. */
async function* unpackBlock(
  source: ByteReader,
  checkWidth: 0 | 32 | 64,
): AsyncGenerator<Uint8Array, number[]> {
  const [headerWords] = await takeExactly(source, 1);
  const header = await takeExactly(source, 4 * headerWords - 1);
  await expect(source, crc32([headerWords, ...header]));
  const [flags] = header;
  let filterAt = 1;
  for (const field of [HAS_PACKED_SIZE, HAS_SIZE]) if (flags & field) while (header[filterAt++] >= 0x80);
  const [filter, propertyBytes, code, ...padding] = header.subarray(filterAt);
  if (flags & (EXTRA_FILTERS | RESERVED) || filter !== LZMA2_FILTER) throw unsupported(source);
  if (propertyBytes !== 1 || !(code <= MAX_DICTIONARY_CODE) || padding.some(Boolean))
    throw damaged(source.name, "xz");

  const dictionary = new Dictionary(source.name, (2 + (code & 1)) * 2 ** (11 + (code >> 1)));
  const check = checkWidth === 0 ? undefined : new Crc(checkWidth);
  let size = 0;
  const packedSize = yield* unpackLzma2(source, dictionary, (bytes) => {
    check?.update(bytes);
    size += bytes.length;
  });

  const sizes = [
    ...(flags & HAS_PACKED_SIZE ? varint(packedSize) : []),
    ...(flags & HAS_SIZE ? varint(size) : []),
  ];
  if (sizes.join() !== header.subarray(1, filterAt).join()) throw damaged(source.name, "xz");
  await expect(source, [...paddingAfter(packedSize), ...(check?.digest() ?? [])]);
  return [...varint(4 * (headerWords + 1) + packedSize + checkWidth / 8), ...varint(size)];
}

async function expect(source: ByteReader, expected: readonly number[]): Promise<void> {
  const found = await takeExactly(source, expected.length);
  if (found.some((byte, at) => byte !== expected[at])) throw damaged(source.name, "xz");
}

const unsupported = ({ name }: ByteReader): FormatError =>
  new FormatError(`${name}: ${XZ_UNSUPPORTED}; unpack it with xz first`);
