// Lists of integers packed into pages of bytes. A list is a 32-bit header, with its size and its
// width, then each number in that many bytes. One width for a list needs no branch for a number.

import type { IntList } from "../proof/int-list.js";

const HEADER_BYTES = 4;
/** Each number is read and written as a whole word, which may reach past its own bytes. */
const OVERHANG = 3;

export const roomForList = (size: number): number => HEADER_BYTES + 4 * size + OVERHANG;

/** Returns the offset after the list. */
export function packList(page: DataView, start: number, list: Int32Array): number {
  const size = list.length;
  let magnitudes = 0;
  for (let index = 0; index < size; index++) magnitudes |= list[index] ^ (list[index] >> 31);
  const width = (40 - Math.clz32(magnitudes)) >> 3;
  page.setUint32(start, 4 * size + width - 1, true);
  let at = start + HEADER_BYTES;
  for (let index = 0; index < size; index++, at += width) page.setInt32(at, list[index], true);
  return at;
}

export function unpackList(page: DataView, start: number, into: IntList): Int32Array {
  const header = page.getUint32(start, true);
  const size = header >>> 2;
  const width = (header & 3) + 1;
  const spareBits = 32 - 8 * width;
  const items = into.resize(size);
  for (let index = 0, at = start + HEADER_BYTES; index < size; index++, at += width) {
    items[index] = (page.getInt32(at, true) << spareBits) >> spareBits;
  }
  return into.view();
}

export function skipList(page: DataView, start: number): number {
  const header = page.getUint32(start, true);
  return start + HEADER_BYTES + (header >>> 2) * ((header & 3) + 1);
}
