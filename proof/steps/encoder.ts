// The bytes that the steps of a proof are made of, in the text and in the binary encoding.

import type { IntStack } from "../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../wasm/target.js";
import { bitLength, grownBytes, newBytes, quotient, setFourBytesAt, toByte } from "../../wasm/target.js";

const NEWLINE = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
export const LETTER_A = 0x61;
export const LETTER_D = 0x64;
// In binary DSR and LSR these open an addition, and the next number opens a deletion.
export const DSR_MARK = 1;
export const LSR_MARK = 3;

/** The byte that opens an addition in binary. */
export function additionMark(isSr: boolean, hasHints: boolean): i32 {
  if (!isSr) return LETTER_A;
  return hasHints ? LSR_MARK : DSR_MARK;
}

/** A sign, ten digits and a space. */
const MAX_NUMBER_BYTES = 12;
const MAX_VARINT_BYTES = 5;

/**
 * Writes seven bits a byte, and returns the end. It always stores four bytes, since a loop's length would be
 * mispredicted wherever short and long ids alternate.
 */
// @inline
function putVarint(bytes: Bytes, at: i32, value: i32): i32 {
  const sign = value >> 31;
  const code = (((value ^ sign) - sign) << 1) - sign;
  const groups =
    (code & 0x7f) | ((code << 1) & 0x7f00) | ((code << 2) & 0x7f0000) | ((code << 3) & 0x7f000000);
  // The doubled value may reach the sign bit, hence the unsigned shifts.
  if (code >>> 28 !== 0) {
    setFourBytesAt(bytes, at, groups | (0x808080 << 8) | 0x80);
    bytes[at + 4] = toByte(code >>> 28);
    return at + MAX_VARINT_BYTES;
  }
  const lastByte = (bitLength(groups | 1) - 1) >> 3;
  setFourBytesAt(bytes, at, groups | (0x808080 >> (24 - 8 * lastByte)));
  return at + lastByte + 1;
}

export class Encoder {
  bytes: Bytes = newBytes(0);
  size: i32 = 0;

  constructor(
    readonly binary: boolean,
    private readonly mark: i32 = LETTER_A,
  ) {}

  /** Text has no mark for an addition. */
  markAddition(): void {
    if (this.binary) this.byte(this.mark);
  }

  markDeletion(): void {
    this.byte(this.binary && this.mark !== LETTER_A ? this.mark + 1 : LETTER_D);
    if (!this.binary) this.byte(SPACE);
  }

  /** In text the latest id comes before the mark. Of the binary formats, only LSR has it, and after the mark. */
  markDeletionAfter(latestId: i32): void {
    if (!this.binary) this.number(latestId);
    this.markDeletion();
    if (this.binary && this.mark === LSR_MARK) this.number(latestId);
  }

  number(value: i32): void {
    this.reserve(MAX_NUMBER_BYTES);
    if (this.binary) this.size = putVarint(this.bytes, this.size, value);
    else this.decimal(value);
  }

  /** The numbers and their closing zero. */
  list(numbers: IntStack): void {
    this.range(numbers.items, 0, numbers.size);
  }

  /** The same, for a part of an array. */
  range(numbers: Ints, start: i32, end: i32): void {
    if (this.binary) {
      this.reserve(MAX_VARINT_BYTES * (end - start));
      const bytes = this.bytes;
      let size = this.size;
      for (let at = start; at < end; at++) size = putVarint(bytes, size, numbers[at]);
      this.size = size;
    } else for (let at = start; at < end; at++) this.number(numbers[at]);
    this.number(0);
  }

  /** In text, the space after the last number becomes the line's end. */
  endStep(): void {
    if (!this.binary) this.bytes[this.size - 1] = toByte(NEWLINE);
  }

  private byte(value: i32): void {
    this.reserve(1);
    this.bytes[this.size++] = toByte(value);
  }

  // @inline
  private reserve(extra: i32): void {
    if (this.size + extra > this.bytes.length) this.bytes = grownBytes(this.bytes, this.size + extra);
  }

  private decimal(value: i32): void {
    const bytes = this.bytes;
    let first = this.size;
    if (value < 0) bytes[first++] = toByte(MINUS);
    let rest = value < 0 ? -value : value;
    let end = first + 1;
    for (let higher = rest; higher >= 10; higher = quotient(higher, 10)) end++;
    for (let at = end - 1; at >= first; at--) {
      const higher = quotient(rest, 10);
      bytes[at] = toByte(ZERO + rest - 10 * higher);
      rest = higher;
    }
    bytes[end] = toByte(SPACE);
    this.size = end + 1;
  }
}
